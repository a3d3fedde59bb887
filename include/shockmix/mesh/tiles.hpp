// A kernel launch is cut into tiles, and each team takes one.
#pragma once

#include "shockmix/mesh/layout.hpp"
#include "shockmix/mesh/team.hpp"

namespace shockmix {

/// A box of cells in a block, counted from the block's first.
struct Tile {
  int block;
  CellBox cells;
  bool is_counted_later = false;  ///< The kernel that ends a step leaves it out of the totals, as it is yet to change.
};

struct TileShape {
  Int3 extent;       ///< of the largest tile
  int flexible;      ///< the axis along which tiles shrink if there would be too few to fill the device; -1 for none
  int stacked = -1;  ///< the axis along which the tiles of narrow boxes grow, to make up for their width; -1 for none
};

/// The tiles of one launch are `size` consecutive ones of a list.
struct Tiles {
  Span<Tile> list;
  int first = 0, size = 0;

  /// Returns the place of a team's tile in the whole list.
  SHOCKMIX_INLINE int number(const Team& team) const { return first + team.league_rank(); }
  SHOCKMIX_INLINE const Tile& operator()(const Team& team) const { return list[number(team)]; }
};

}  // namespace shockmix
