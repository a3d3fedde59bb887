// The pieces of work of a kernel launch.
#pragma once

#include <Kokkos_Core.hpp>
#include <functional>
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
  /// Cuts each box into tiles, and puts those last that must wait for another rank. Memory is taken only if the list
  /// grows.
  void assign(const std::vector<Tile>& boxes, TileShape shape, const std::function<bool(const Tile&)>& is_late = {});
  /// The tiles that need not wait, or the others.
  Tiles part(bool late) const;

  int size() const { return size_; }
  /// Among all the tiles that were assigned.
  SHOCKMIX_INLINE int number(const Team& team) const { return first_ + team.league_rank(); }
  SHOCKMIX_INLINE const Tile& operator()(const Team& team) const { return list_(number(team)); }

 private:
  Kokkos::View<Tile*> list_;
  int first_ = 0, size_ = 0, early_ = 0;
};

}  // namespace shockmix
