// The map says which cells each block holds, and which blocks hold given cells. Every rank has the whole map.
#pragma once

#include <memory>
#include <unordered_map>
#include <vector>

#include "blocks/leaf.hpp"
#include "shockmix/mesh/grid.hpp"

namespace shockmix {

/// A tiling says where a grid is cut into blocks. The base blocks divide each axis evenly. A block is halved between
/// two of its cells, so a cell's children lie in one block.
class Tiling {
 public:
  Tiling(const Grid& grid, const Int3& base_blocks, int levels);

  /// Returns the most cells that a block will have along each axis.
  static Int3 capacity_for(const Grid& grid, const Int3& base_blocks, int levels);

  const Grid& grid() const { return grid_; }
  int levels() const { return int(edges_.size()) - 1; }
  const Int3& base_blocks() const { return base_blocks_; }
  /// A block has at most capacity() cells along each axis, and at least narrowest() along any axis that is cut.
  const Int3& capacity() const { return capacity_; }
  int narrowest() const { return narrowest_; }

  /// Returns the leaf's cells, numbered over the whole grid at the leaf's level.
  CellBox cells(const Leaf& leaf) const;
  /// Returns the places of the blocks of a level that would hold some of these cells of that level.
  CellBox places(int level, const CellBox& cells) const;

 private:
  Grid grid_;
  Int3 base_blocks_, capacity_;
  int narrowest_ = INT32_MAX;
  std::vector<Vec<std::vector<int>, 3>> edges_;  ///< indexed by level, axis and place
};

/// Blocks are numbered over all the ranks, and each rank's are consecutive.
class BlockMap {
 public:
  BlockMap(std::shared_ptr<const Tiling> tiling, std::vector<Leaf> leaves, int rank);

  /// Returns a map of other blocks on the same grid.
  std::shared_ptr<const BlockMap> with(std::vector<Leaf> others) const {
    return std::make_shared<BlockMap>(tiling_, std::move(others), rank_);
  }

  const Tiling& tiling() const { return *tiling_; }
  const Grid& grid() const { return tiling_->grid(); }
  const std::vector<Leaf>& leaves() const { return leaves_; }
  int size() const { return int(leaves_.size()); }
  const Leaf& leaf(int block) const { return leaves_[block]; }
  /// Returns the block's cells, numbered over the whole grid at the block's level.
  const CellBox& cells(int block) const { return cells_[block]; }
  Index total_cells() const { return total_cells_; }

  /// This rank owns the blocks from first_own() up to, but not including, end_own().
  int first_own() const { return first_own_; }
  int end_own() const { return end_own_; }
  bool owns(int block) const { return block >= first_own_ && block < end_own_; }

  /// Returns the blocks, of any level, that overlap these cells of one level, in rising order. The cells must lie on
  /// the grid.
  std::vector<int> overlapping(int level, const CellBox& cells) const;
  /// Returns the block that holds a cell. No block may be finer than `level`.
  int holder(int level, const Int3& cell) const { return overlapping(level, {cell, {1, 1, 1}})[0]; }
  /// Returns the number of the block at this place, or -1 if there is no such leaf.
  int find(int level, const Int3& place) const;

 private:
  void collect_children(const Leaf& parent, int level, const CellBox& cells, std::vector<int>& found) const;
  Index key(int level, const Int3& place) const;

  std::shared_ptr<const Tiling> tiling_;
  std::vector<Leaf> leaves_;
  std::vector<CellBox> cells_;
  std::vector<std::unordered_map<Index, int>> numbers_;  ///< block numbers, by level and key()
  Index total_cells_ = 0;
  int rank_, first_own_ = 0, end_own_ = 0;
};

}  // namespace shockmix
