// A cell beyond the grid is the image of one on it.
#pragma once

#include <vector>

#include "shockmix/mesh/grid.hpp"

namespace shockmix {

/// This part of a box is the image of one box on the grid.
struct BoundaryImage {
  CellBox wanted, source;
  Vec<bool, 3> mirrored{};
  /// If the part lies beyond an inflow side, these name that side, and it takes the state of the inflow.
  int inflow_axis = -1, inflow_side = -1;
  /// Otherwise these may name a side that shapes_ghosts().
  int open_axis = -1, open_side = -1;
};

/// Says whether the ghost cells of such a side start as copies of the last cell, and are then changed.
inline bool shapes_ghosts(const Grid& grid, int axis, Boundary kind) {
  return kind == Boundary::open || (kind == Boundary::outflow && axis == grid.radial_axis());
}

std::vector<BoundaryImage> boundary_images(const Grid& grid, const Boundaries& boundaries, const CellBox& box);

}  // namespace shockmix
