// A mesh describes one rank's blocks, on the host and on the device.
#pragma once

#include "domain/buffer.hpp"
#include "shockmix/mesh/field.hpp"
#include "solver/solver.hpp"

namespace shockmix {

/// A side of a fine block meets a coarser block.
struct CoarseFineLink {
  int axis, fine, side, coarse;
};

/// The device counts blocks from this rank's first; the map counts them over all ranks.
struct Mesh {
  std::shared_ptr<const BlockMap> map;
  Boundaries boundaries;
  Ranks ranks;
  std::vector<Block> on_host;
  Buffer<Block> blocks;
  std::vector<CoarseFineLink> coarse_fine_links;  ///< those with an end on this rank, in an order that all ranks share
  Index flux_records = 0;

  /// Keep the problem alive beside it.
  Mesh(const Problem& problem, std::shared_ptr<const BlockMap> its_map);

  const Problem& problem() const { return *problem_; }
  const Grid& grid() const { return map->grid(); }
  int size() const { return map->end_own() - map->first_own(); }
  int local(int block) const { return block - map->first_own(); }
  /// The cells count over the whole grid.
  Tile tile(int block, const CellBox& cells) const {
    return {local(block), {cells.first - map->cells(block).first, cells.count}};
  }
  /// Returns each block as one box.
  std::vector<Tile> whole_blocks() const;
  /// Returns a tile's cells, counted over the whole grid of its level.
  CellBox cells_of(const Tile& tile) const {
    return {on_host[tile.block].cells.first + tile.cells.first, tile.cells.count};
  }
  int level_of(const Tile& tile) const { return map->leaf(map->first_own() + tile.block).level; }

 private:
  /// Makes the table of a stretched axis, and points the blocks to it.
  void tabulate_sizes(int axis);

  const Problem* problem_;
  std::vector<Buffer<double>> sizes_in_double_;
  std::vector<Buffer<float>> sizes_in_single_;
};

}  // namespace shockmix
