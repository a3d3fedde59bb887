// Snapshot files. docs/output.md describes the format.
#pragma once

#include "io/output/sampled_fields.hpp"
#include "io/storage/format.hpp"
#include "io/storage/hdf5.hpp"

namespace shockmix {

/// The k-th field's dataset under a name that XDMF's readers can take: they fail on colons and on other scripts.
std::string plain_dataset_name(const Words& fields, std::size_t k);

/// The components of the velocity, or nothing unless a snapshot holds them all.
Words stored_velocity(const Case& setup);

void write_snapshot(const Path& path, const SampledFields& fields);
/// The part of that which every rank does.
void fill_snapshot(const Path& path, const SampledFields& fields);

}  // namespace shockmix
