#include "geometry/image_point.hpp"

namespace shockmix {
namespace {

/// Returns the way to the nearest fluid cell, in cells.
Int3 way_to_fluid(const Obstacles& obstacles, const Int3& cell, int reach) {
  Int3 best = filled<3>(reach + 1);
  for_each_cell(CellBox().grown(along_each_axis(reach, obstacles.grid().dim)), [&](const Int3& way) {
    if (dot(way, way) < dot(best, best) && obstacles.is_fluid(cell + way)) best = way;
  });
  return best;
}

/// Mirrors x in the plane that touches a surface at `foot`. Returns nothing if there is no fluid at the foot or the
/// image.
std::optional<ImagePoint> image_in_plane(const Obstacles& obstacles, const Point& x, const Shape::Foot& foot,
                                         double width, int reach) {
  const Grid& grid = obstacles.grid();
  const Point wet = fma(0.01 * width, foot.normal, foot.point);
  const double depth = dot(foot.point - x, foot.normal), farthest = (reach + 1) * std::sqrt(grid.dim) * width;
  if (!(depth > -width && dot(foot.point - x, foot.point - x) < square(farthest)) || obstacles.holder(wet)) return {};
  for (int axis = 0; axis < grid.dim; ++axis) {
    if (wet[axis] < grid.lower[axis] || wet[axis] > grid.upper[axis]) return {};
  }
  ImagePoint image{foot.normal, {}};
  double total = 0;
  for (const WeightedCell& near : cells_round(grid, fma(2 * max(depth, 1e-3 * width), foot.normal, x))) {
    if (!obstacles.is_fluid(near.cell)) continue;
    image.cells.push_back(near);
    total += near.weight;
  }
  for (WeightedCell& near : image.cells) near.weight /= total;
  return image.cells.empty() || dot(foot.normal, foot.normal) == 0 ? std::nullopt : std::optional(image);
}

}  // namespace

/// The nearest surface of the cell's own body may be dry, as it lies in another body or on a side. The cell then takes
/// the surface that the nearest fluid cell sees or, in a crevice, that cell itself.
ImagePoint image_point(const Obstacles& obstacles, const Int3& cell, int reach) {
  const Grid& grid = obstacles.grid();
  const Point x = grid.center(cell);
  double width = 0;
  for (int axis = 0; axis < grid.dim; ++axis) width = max(width, grid.width(axis, cell[axis]));
  const auto seen_from = [&](const Point& from, const Obstacle* body) {
    return body ? image_in_plane(obstacles, x, body->shape->foot(from, width), width, reach) : std::nullopt;
  };
  if (const std::optional<ImagePoint> image = seen_from(x, obstacles.holder(x))) return *image;

  const Int3 way = way_to_fluid(obstacles, cell, reach);
  const Point fluid = grid.center(cell + way), away = fluid - x;
  const Obstacle* first = nullptr;
  for (int k = 1; k <= 16 && !first; ++k) first = obstacles.holder(fma(-k / 16.0, away, fluid));
  return seen_from(fluid, first)
      .value_or(
          ImagePoint{(1 / std::sqrt(dot(away, away))) * away, {{obstacles.on_grid(cell + way).value_or(cell), 1}}});
}

}  // namespace shockmix
