// Snapshot files. docs/output.md describes the format.
#pragma once

#include "output/fields.hpp"
#include "output/hdf5.hpp"

namespace shockmix {

/// Files order the axes z, y, x and leave out those that the grid does not use.
h5::Extent file_order(const Int3& along_axes, int dim);

/// A field's own name, but for %2F in place of a slash, which HDF5 would take for a group, and %25 for %.
std::string dataset_name(const std::string& field);

/// The k-th field's dataset under a name that XDMF's readers can take: they fail on colons and on other scripts.
std::string plain_dataset_name(const Words& fields, std::size_t k);

/// The components of the velocity, or nothing unless a snapshot holds them all.
Words stored_velocity(const Case& setup);

void write_snapshot(const Path& path, const SampledFields& fields);
/// The part of that which every rank does.
void fill_snapshot(const Path& path, const SampledFields& fields);

}  // namespace shockmix
