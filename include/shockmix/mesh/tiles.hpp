// The pieces of work of a kernel launch.
#pragma once

#include <Kokkos_Core.hpp>
#include <vector>

#include "shockmix/mesh/layout.hpp"

namespace shockmix {

using Team = Kokkos::TeamPolicy<>::member_type;

/// A box of cells in a block, counted from the block's first.
struct Tile {
  int block;
  CellBox cells;
};

struct TileShape {
  Int3 extent;   ///< of the largest tile
  int flexible;  ///< the axis along which tiles shrink if there would be too few to fill the device; -1 for none
};

/// The tiles of one kernel launch, one for each team.
class Tiles {
 public:
  /// Cuts each box into tiles. Memory is taken only if the list grows.
  void assign(const std::vector<Tile>& boxes, TileShape shape);

  int size() const { return size_; }
  SHOCKMIX_INLINE int number(const Team& team) const { return team.league_rank(); }
  SHOCKMIX_INLINE const Tile& operator()(const Team& team) const { return list_(number(team)); }

 private:
  Kokkos::View<Tile*> list_;
  int size_ = 0;
};

}  // namespace shockmix
