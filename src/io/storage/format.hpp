// What the writers and the readers of stored files agree on. docs/output.md describes the files.
#pragma once

#include "io/storage/hdf5.hpp"
#include "shockmix/core/vec.hpp"

namespace shockmix {

/// Of case files, snapshots, checkpoints and summaries.
inline constexpr int format_version = 1;

/// Files order the axes z, y, x and leave out those that the grid does not use.
h5::Extent file_order(const Int3& along_axes, int dim);

/// A field's own name, but for %2F in place of a slash, which HDF5 would take for a group, and %25 for %.
std::string dataset_name(const std::string& field);

}  // namespace shockmix
