#pragma once

#include "domain/mesh.hpp"

namespace shockmix {

/// This finds cells of the finest level in the blocks. It is quickest for a cell near the last.
class CellLocator {
 public:
  /// Keep the mesh alive beside it.
  CellLocator(const Mesh& mesh, const Layout& layout) : mesh_(mesh), layout_(layout) {}

  struct Place {
    int rank, level;
    Index offset;  ///< in a field, of the cell that holds it; -1 on another rank
  };

  Place operator()(const Int3& cell) {
    const BlockMap& map = *mesh_.map;
    const int finest = map.tiling().levels();
    const auto within_block = [&] {
      return CellBox{cell}.at_level(finest, map.leaf(block_).level, map.grid().dim).intersection(map.cells(block_));
    };
    if (block_ < 0 || within_block().size() == 0) block_ = map.holder(finest, cell);
    const Tile tile = mesh_.tile(block_, within_block());
    return {map.leaf(block_).rank, map.leaf(block_).level,
            map.owns(block_) ? layout_.offset(tile.block, tile.cells.first) : -1};
  }

 private:
  const Mesh& mesh_;
  Layout layout_;
  int block_ = -1;
};

}  // namespace shockmix
