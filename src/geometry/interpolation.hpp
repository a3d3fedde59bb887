#pragma once

#include <vector>

#include "shockmix/mesh/grid.hpp"

namespace shockmix {

struct WeightedCell {
  Int3 cell;
  double weight;
};

/// Returns a cell's size over that of the core's, as if the grid were flat.
inline double coarseness_of(const Grid& grid, const Int3& cell) {
  return grid.coarseness(0, cell[0]) * grid.coarseness(1, cell[1]) * grid.coarseness(2, cell[2]);
}

/// Returns the cells and weights for multilinear interpolation at a place, which is counted in cells from the first
/// centre. Beyond the outermost centres the value is the nearest cell's.
inline std::vector<WeightedCell> cells_round(const Point& place, const Int3& cells) {
  std::vector<WeightedCell> found = {{{}, 1}};
  for (int axis = 0; axis < 3; ++axis) {
    double at = clamp(place[axis], 0.0, cells[axis] - 1.0);
    if (std::abs(at - std::round(at)) < 1e-7) at = std::round(at);  // The place is on a centre, but for round-off.
    const double beyond = at - std::floor(at);
    for (std::size_t k = 0, count = found.size(); k < count; ++k) {
      found[k].cell[axis] = int(at);
      if (beyond == 0) continue;
      found.push_back({found[k].cell, found[k].weight * beyond});
      ++found.back().cell[axis];
      found[k].weight *= 1 - beyond;
    }
  }
  return found;
}

inline std::vector<WeightedCell> cells_round(const Grid& grid, const Point& x) {
  const auto among_centers = [&](int axis) {
    const double place = grid.place(axis, x[axis]) - 0.5;
    if (!grid.is_stretched(axis)) return place;
    const int below = int(clamp(place, 0.0, grid.cells[axis] - 2.0));
    return below + (x[axis] - grid.center(axis, below)) / (grid.center(axis, below + 1) - grid.center(axis, below));
  };
  return cells_round(make_vec<3>(among_centers), grid.cells);
}

}  // namespace shockmix
