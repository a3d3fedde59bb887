#pragma once

#include "shockmix/mesh/metric.hpp"

namespace shockmix {

/// Bounds are a box with faces along the axes. Unused axes have no extent.
struct Bounds {
  Point lower{}, upper{};

  Point center() const { return 0.5 * (lower + upper); }
  Point size() const { return upper - lower; }
};

inline Bounds bounds_of(const Grid& grid, const CellBox& cells) {
  Bounds box;
  for (int axis = 0; axis < grid.dim; ++axis) {
    box.lower[axis] = grid.face(axis, cells.first[axis]);
    box.upper[axis] = grid.face(axis, cells.first[axis] + cells.count[axis]);
  }
  return box;
}

/// Returns a box's volume in the grid's geometry.
inline double volume_of(const Grid& grid, const Bounds& box) {
  const int radius = grid.dim - 1;
  double measure = mean_area(grid.geometry, box.center()[radius], box.size()[radius]);
  for (int axis = 0; axis < grid.dim; ++axis) measure *= box.size()[axis];
  return measure;
}

}  // namespace shockmix
