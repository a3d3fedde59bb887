// A cell beyond the grid is the image of one on it.
#pragma once

#include <vector>

#include "shockmix/mesh/grid.hpp"

namespace shockmix {

/// This part of a box is the image of one box on the grid.
struct BoundaryImage {
  CellBox wanted, source;
  Vec<bool, 3> mirrored{};
  bool held = false;  ///< beyond an inflow side, so it is the source's initial state
};

std::vector<BoundaryImage> boundary_images(const Grid& grid, const Boundaries& boundaries, const CellBox& box);

}  // namespace shockmix
