#include <fmt/format.h>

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
  if (inner < 0 || (inner > 0 && inner < 2 * grid.width(axis, 0))) {
    node["lower"].fail(fmt::format("{} is the radius, so it must start at 0 or at least two cells from 0, got {}",
                                   axis_names[axis], inner));
  }
}

/// Returns the fewest cells that reach so far, each at most `most` times as wide as the one before it.
Stretch stretch_over(double length, double spacing, double most) {
  const double wanted = length / spacing;
  Stretch stretch{int(std::ceil(std::log1p(wanted * (most - 1) / most) / std::log(most) - 1e-9)), most, length};
  for (double low = 0, high = most; high - low > epsilon<double> * high;) {
    stretch.ratio = (low + high) / 2;
    (stretch.reach(stretch.cells) < wanted ? low : high) = stretch.ratio;
  }
  return stretch;
}

void read_stretch(const Node& node, int axis, Grid& grid) {
  const std::vector<Node> ends = node.keys({"core", "ratio"})["core"].items(2, 2);
  const double from = ends[0].number(), to = ends[1].above(from), spacing = (to - from) / grid.cells[axis];
  const double ratio = node.get("ratio", 1.05).number();
  if (!(ratio >= 1.0001 && ratio <= 1.2)) node["ratio"].must_be("from 1.0001 to 1.2");
  for (int side = 0; side < 2; ++side) {
    const double end = side == 0 ? grid.lower[axis] : grid.upper[axis], length = side == 0 ? from - end : end - to;
    if (abs(length) < 1e-9 * spacing) continue;
    if (length < 0) ends[side].must_be(fmt::format("on the grid, from {} to {}", grid.lower[axis], grid.upper[axis]));
    if (length < spacing / 2) ends[side].must_be(fmt::format("{}, or at least half a cell from that side", end));
    if (!(length < 1e11 * spacing))
      ends[side].fail("the core's cells are beyond the precision of the grid's coordinates");
    grid.stretch[axis][side] = stretch_over(length, spacing, ratio);
    grid.cells[axis] += grid.stretch[axis][side].cells;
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

void read_grid(const Node& grid, Case& setup) {
  Grid& result = setup.problem.grid;
  grid.keys({"lower", "upper", "cells", "geometry", "stretch"});
  const std::vector<Node> cells = grid["cells"].items(1, 3);
  result.dim = int(cells.size());
  const Bounds box = read_bounds(grid, result.dim);
  for (int axis = 0; axis < result.dim; ++axis) {
    result.cells[axis] = int(cells[axis].integer(1, limits::cells_along_axis));
    result.lower[axis] = box.lower[axis];
    result.upper[axis] = box.upper[axis];
  }
  for (int axis = 0; grid.has("stretch") && axis < result.dim; ++axis) {
    const Node stretch = grid["stretch"];
    if (stretch.keys(coordinate_names(result.dim)).has(axis_names[axis]))
      read_stretch(stretch[axis_names[axis]], axis, result);
  }
  check_grid_size(grid["cells"], result, 0);
  read_geometry(grid, result);
}

}  // namespace shockmix
