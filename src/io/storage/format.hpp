// The writers and the readers of stored files agree on these conventions. docs/output.md describes the files.
#pragma once

#include "io/storage/hdf5.hpp"
#include "shockmix/core/vec.hpp"

namespace shockmix {

/// Case files, snapshots, checkpoints and summaries all carry this version.
inline constexpr int format_version = 1;

/// Opens a snapshot, or a user's file of that form. Throws std::runtime_error if it is from a newer shockmix.
h5::File open_snapshot(const Path& path);

/// Files order the axes z, y, x and leave out those that the grid does not use.
h5::Extent file_order(const Int3& along_axes, int dim);

/// Returns the field's name with %25 for %, and %2F for a slash, which HDF5 would take for a group.
std::string dataset_name(const std::string& field);

}  // namespace shockmix
