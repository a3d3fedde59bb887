// The snapshot of a refined run has a group `blocks`. docs/output.md describes it.
#pragma once

#include "io/output/sampled_fields.hpp"
#include "io/storage/hdf5.hpp"

namespace shockmix {

/// Makes the group's datasets, and writes no values.
void lay_out_blocks(const h5::File& file, const Case& setup, const BlockMap& map);
/// Writes this rank's blocks, and waits for no other rank. Call fields.blocks().fill_ghosts() first.
void fill_blocks(const h5::File& file, const SampledFields& fields);

/// This is the size of the mesh that ParaView reads. Each block has its own points.
struct BlockMeshSize {
  Index cells = 0, points = 0;

  int index_bytes() const { return points > INT32_MAX ? 8 : 4; }
};

/// Estimates what the mesh stores for a cell: about one point, the numbers of its corners, and its level.
inline double block_mesh_bytes_per_cell(int dim) { return 1.15 * 8 * dim + 4 * (1 << dim) + 4; }

/// Both throw std::runtime_error with the cause.
BlockMeshSize read_block_mesh_size(const h5::File& file);
std::vector<BlockOutline> read_outlines(const h5::File& file, const Case& setup);

}  // namespace shockmix
