// One HDF5 file from all the ranks: rank 0 lays it out, and then each fills in its part.
#pragma once

#include "io/storage/hdf5.hpp"
#include "ranks/ranks.hpp"

namespace shockmix {

using FileWork = std::function<void(const h5::File&)>;

/// For rank 0 alone. The disk's space is taken now, so that a full disk is found here.
void lay_out_file(const Path& path, Index preface, const FileWork& lay_out);

/// For all the ranks, which all throw if one does. So `fill` must write within write_together().
void fill_file(const Ranks& ranks, const Path& path, const FileWork& fill);

/// Ranks::collectively(), with the system's own words as the message of a system_error.
void write_together(const Ranks& ranks, const std::function<void()>& write);

}  // namespace shockmix
