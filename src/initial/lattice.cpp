#include "initial/lattice.hpp"

#include <algorithm>

namespace shockmix {

std::vector<Point> lattice(const Grid& grid, const CellBox& cells, double points) {
  CellBox places;
  for (int axis = 0; axis < grid.dim; ++axis)
    places.count[axis] = min(cells.count[axis], int(std::pow(points, 1.0 / grid.dim)));
  std::vector<Point> centers;
  for (Index n = 0; n < places.size(); ++n) {
    centers.push_back(grid.center(cells.first + make_vec<3>([&](int axis) {
                                    return int(places.cell(n)[axis] * Index(cells.count[axis] - 1) /
                                               max(places.count[axis] - 1, 1));
                                  })));
  }
  return centers;
}

std::optional<Point> point_inside(const Region& region, const Grid& grid, const std::vector<Point>& points) {
  if (!region.shape) return points[points.size() / 2];
  const Shape& shape = *region.shape;
  const Point deepest = *std::max_element(
      points.begin(), points.end(), [&](const Point& a, const Point& b) { return shape.level(a) < shape.level(b); });
  if (shape.level(deepest) > 0) return deepest;
  if (shape.is_sampled()) return {};
  Bounds box{grid.lower, grid.upper};
  for (int halving = 0; halving < 120; ++halving) {
    const int axis = halving % grid.dim;
    Bounds low = box, high = box;
    low.upper[axis] = high.lower[axis] = box.center()[axis];
    box = shape.level(low.center()) > shape.level(high.center()) ? low : high;
    if (shape.level(box.center()) > 0) return box.center();
  }
  return {};
}

}  // namespace shockmix
