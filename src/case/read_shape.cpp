#include <fmt/format.h>

#include "case/limits.hpp"
#include "case/sections.hpp"
#include "geometry/polygon.hpp"

namespace shockmix {
namespace {

ShapePtr read_polygon(const Node& polygon, int dim) {
  if (dim != 2) polygon.fail(fmt::format("a polygon needs a 2D grid, and this one is {}D", dim));
  const Node points = polygon.keys({"points"})["points"];
  std::vector<Point> corners;
  for (const Node& point : points.items(3, limits::polygon_corners)) corners.push_back(point.point(2));
  try {
    return make_polygon(corners);
  } catch (const std::invalid_argument& error) {
    points.fail(error.what());
  }
}

}  // namespace

Bounds read_bounds(const Node& box, int dim) {
  const Bounds bounds{box["lower"].point(dim), box["upper"].point(dim)};
  for (int axis = 0; axis < dim; ++axis) {
    if (bounds.upper[axis] <= bounds.lower[axis])
      box["upper"].must_be(fmt::format("above lower, {}, along each axis", vector_text(bounds.lower, dim)));
  }
  return bounds;
}

Point read_point_on(const Node& node, const Grid& grid) {
  const Point x = node.point(grid.dim);
  for (int axis = 0; axis < grid.dim; ++axis) {
    const double slack = 1e-9 * grid.spacing(axis);
    if (x[axis] < grid.lower[axis] - slack || x[axis] > grid.upper[axis] + slack) {
      node.must_be(fmt::format("on the grid, from {} to {}", vector_text(grid.lower, grid.dim),
                               vector_text(grid.upper, grid.dim)));
    }
  }
  return x;
}

ShapePtr require_shape(const Node& owner, int dim) {
  ShapePtr shape = read_shape(owner, dim);
  if (!shape) owner.must_be("a shape: one of " + listed(shape_keys));
  return shape;
}

ShapePtr read_shape(const Node& owner, int dim) {
  const Words given = owner.present(shape_keys);
  if (given.empty()) return nullptr;
  if (given.size() > 1) owner.fail(fmt::format("has the shapes {}; give one", listed(given, "and")));
  const Node node = owner[given[0]];
  if (given[0] == "where") return make_implicit_shape(dim, node.formula(coordinate_names(dim)), node.where());
  if (given[0] == "box") return make_box(dim, read_bounds(node.keys({"lower", "upper"}), dim));
  if (given[0] == "polygon") return read_polygon(node, dim);
  if (given[0] == "half_space") {
    const Point point = node.keys({"point", "normal"})["point"].point(dim), normal = node["normal"].point(dim);
    if (!is_positive(dot(normal, normal))) node["normal"].must_be("a direction, not of zero length");
    return make_half_space(dim, point, normal);
  }
  const bool ball = given[0] == "ball";
  const Point center = node.keys({"center", ball ? "radius" : "radii"})["center"].point(dim);
  Point radii{};
  for (int axis = 0; axis < dim; ++axis)
    radii[axis] = (ball ? node["radius"] : node["radii"].components(dim)[axis]).above(0);
  return make_ellipsoid(dim, center, radii);
}

}  // namespace shockmix
