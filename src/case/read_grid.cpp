#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "case/limits.hpp"
#include "case/sections.hpp"

namespace shockmix {
namespace {

void read_geometry(const Node& node, Grid& grid) {
  grid.geometry = node.word("geometry", geometry_words);
  if (grid.geometry == Geometry::cartesian) return;
  if (grid.dim > (grid.geometry == Geometry::spherical ? 1 : 2)) {
    node["geometry"].must_be(
        fmt::format("{} on a {}D grid", grid.dim == 2 ? "cartesian or axisymmetric" : "cartesian", grid.dim));
  }
  const int axis = grid.radial_axis();
  const double inner = grid.lower[axis];
  if (inner < 0 || (inner > 0 && inner < 2 * grid.spacing(axis))) {
    node["lower"].fail(fmt::format("{} is the radius, so it must start at 0 or at least two cells from 0, got {}",
                                   axis_names[axis], inner));
  }
}

bool is_no_slip(const Node& side) { return (side.is_object() ? side["kind"] : side).text() == "no-slip"; }

/// A side is a word or an object. An object that has only a kind resolves to the word.
Boundary read_side_kind(const Node& side) {
  if (!side.is_object()) return side.word(boundary_words);
  const Words details = {"state", "center", "velocity", "temperature"};
  const Boundary kind = side.keys(concat(Words{"kind"}, details))["kind"].word(boundary_words);
  if (side.has("center") && kind != Boundary::open) side["kind"].must_be("open, as the side has a center");
  if (side.has("state") && kind != Boundary::inflow && kind != Boundary::open)
    side["kind"].must_be("inflow or open, as the side has a state");
  if (side.has("velocity") && !is_no_slip(side))
    side["kind"].must_be("no-slip, as the side has a velocity; that of an inflow belongs in its state");
  if (side.has("temperature") && kind != Boundary::wall)
    side["kind"].must_be("wall or no-slip, as the side has a temperature; that of an inflow belongs in its state");
  if (side.present(details).empty()) side.replace(side["kind"].text());
  return kind;
}

Wall read_wall(const Node& side, int dim, int axis) {
  Wall wall{is_no_slip(side)};
  if (!side.is_object()) return wall;
  if (side.has("temperature")) wall.temperature = side["temperature"].above(0);
  if (side.has("velocity")) wall.velocity = side["velocity"].point(dim);
  if (wall.velocity[axis] != 0)
    side["velocity"].fail(
        fmt::format("a wall can only slide along itself, so the {} component must be 0", axis_names[axis]));
  return wall;
}

std::optional<Point> read_center(const Node& node, const Grid& grid, int axis, int side) {
  if (node.is_none()) {
    node.replace("none");
    return {};
  }
  if (grid.dim == 1 && grid.geometry == Geometry::cartesian) node.fail("a plane wave has no center; leave it out");
  const Point center = node.point(grid.dim);
  if (side == 0 ? center[axis] < grid.lower[axis] : center[axis] > grid.upper[axis])
    node.fail(fmt::format("lies beyond the {} {} side, so no wave from it could leave there",
                          side == 0 ? "low" : "high", axis_names[axis]));
  return center;
}

void read_sides(const Node& boundaries, int axis, Case& result) {
  const Grid& grid = result.problem.grid;
  const bool radial = axis == grid.radial_axis(), on_axis = radial && grid.lower[axis] == 0;
  if (grid.geometry != Geometry::cartesian && !boundaries.has(axis_names[axis]))
    result.chosen.push_back(std::string("boundaries.") + axis_names[axis]);
  const Node node = boundaries.get(axis_names[axis], "outflow");
  const std::vector<Node> given = both_sides(node);
  Vec<Boundary, 2>& sides = result.problem.boundaries[axis];
  sides = {read_side_kind(given[0]), read_side_kind(given[1])};
  if ((sides[0] == Boundary::periodic) != (sides[1] == Boundary::periodic))
    node.must_be("periodic on both sides or on neither");
  if (radial && sides[0] == Boundary::periodic)
    node.must_be("outflow, open, wall, no-slip or inflow, as it is the radius");
  if (on_axis && node.is_list() && (sides[0] != Boundary::wall || is_no_slip(given[0]) || given[0].is_object()))
    given[0].must_be("wall, as that side is the axis");
  if (on_axis) sides[0] = Boundary::wall;
  for (int side = 0; side < 2; ++side) {
    if (sides[side] == Boundary::wall && !(on_axis && side == 0))
      result.problem.transport.walls[axis][side] = read_wall(given[side], grid.dim, axis);
    if (sides[side] == Boundary::wall || !given[side].is_object()) continue;
    if (given[side].has("state")) result.problem.inflows[axis][side] = read_inflow(given[side]["state"], result);
    if (given[side].has("center"))
      result.problem.centers[axis][side] = read_center(given[side]["center"], grid, axis, side);
  }
}

}  // namespace

void check_grid_size(const Node& cause, const Grid& grid, int levels) {
  double count = 1;
  for (int axis = 0; axis < grid.dim; ++axis) {
    const double cells = std::ldexp(grid.cells[axis], levels), spacing = std::ldexp(grid.spacing(axis), -levels);
    const double reach = max(abs(grid.lower[axis]), abs(grid.upper[axis]));
    count *= cells;
    if (cells > limits::cells_along_axis) {
      cause.fail(fmt::format("that is {:.0f} cells along {}; the limit is {}", cells, axis_names[axis],
                             limits::cells_along_axis));
    }
    if (!(spacing > 1e-11 * reach && spacing > 1e-60 && reach < 1e60)) {
      cause.fail(fmt::format("cells of size {} at {} = {} are beyond the precision of the coordinates", spacing,
                             axis_names[axis], reach));
    }
  }
  if (count > limits::cells) cause.fail(fmt::format("that is {:.3g} cells; the limit is {:.3g}", count, limits::cells));
}

void read_grid(const Node& grid, const Node& boundaries, Case& setup) {
  Grid& result = setup.problem.grid;
  grid.keys({"lower", "upper", "cells", "geometry"});
  const std::vector<Node> cells = grid["cells"].items(1, 3);
  result.dim = int(cells.size());
  const Bounds box = read_bounds(grid, result.dim);
  for (int axis = 0; axis < result.dim; ++axis) {
    result.cells[axis] = int(cells[axis].integer(1, limits::cells_along_axis));
    result.lower[axis] = box.lower[axis];
    result.upper[axis] = box.upper[axis];
  }
  check_grid_size(grid["cells"], result, 0);
  read_geometry(grid, result);
  boundaries.keys(coordinate_names(result.dim));
  for (int axis = 0; axis < result.dim; ++axis) read_sides(boundaries, axis, setup);
}

}  // namespace shockmix
