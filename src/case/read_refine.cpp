#include <fmt/format.h>

#include "blocks/block_map.hpp"
#include "case/limits.hpp"
#include "case/sections.hpp"
#include "geometry/overlap.hpp"

namespace shockmix {
namespace {

/// Reads a number from 0 up, or "none" as infinity.
double read_bound(const Node& refine, const std::string& key, double fallback) {
  const Node node = fallback == infinity ? refine.get(key, "none") : refine.get(key, fallback);
  if (node.is_none()) return infinity;
  if (!(node.number() >= 0)) node.must_be(R"(0 or more, or "none")");
  return node.number();
}

void check_refinable(const Node& levels, const Problem& problem) {
  const Grid& grid = problem.grid;
  if (grid.dim == 1) levels.fail("refinement is for 2D and 3D grids; give a 1D grid more cells");
  for (int axis = 0; axis < grid.dim; ++axis) {
    if (grid.cells[axis] >= limits::cells_to_refine) continue;
    levels.fail(fmt::format("refinement needs {} or more cells along each axis, and {} has {}", limits::cells_to_refine,
                            axis_names[axis], grid.cells[axis]));
  }
  if (problem.scheme.slip_fix == SlipFix::tangential)
    levels.fail("scheme.slip_fix tangential is for flows that do not vary in y, and blocks would; use total or none");
  check_grid_size(levels, grid, problem.refine.levels);
}

/// A block's ghost cells must end within the finer blocks beside it.
void check_block_width(const Node& levels, const Problem& problem) {
  const int ghosts = (problem.scheme.order == 5 ? 3 : 2) + (problem.surface_tension > 0 ? 1 : 0);
  const int narrowest = Tiling(problem.grid, base_blocks(problem), 1).narrowest();
  if (narrowest >= 2 * ghosts) return;
  levels.fail(
      fmt::format("with {}, a block needs {} cells along each axis, and the narrowest would have {}; take more "
                  "cells, or larger refine.block_cells",
                  problem.surface_tension > 0 ? "surface tension" : "order 5", 2 * ghosts, narrowest));
}

}  // namespace

void read_refine(const Node& node, Problem& problem) {
  Refinement& refine = problem.refine;
  const Grid& grid = problem.grid;
  node.keys({"levels", "interface", "shock", "density", "within", "every", "block_cells", "max_bytes"});
  refine.levels = int(node.get("levels", refine.levels).integer(0, limits::levels));
  if (refine.levels > 0) check_refinable(node["levels"], problem);
  refine.interface = read_bound(node, "interface", refine.interface);
  refine.shock = read_bound(node, "shock", refine.shock);
  refine.density = read_bound(node, "density", refine.density);
  refine.every = int(node.get("every", refine.every).integer(1, limits::steps_between_regrids));
  if (!node.get("max_bytes", "none").is_none()) refine.max_bytes = node["max_bytes"].above(0);
  if (node.has("within")) refine.within = Overlap(require_shape(node["within"].keys(shape_keys), grid.dim), grid);
  int axis = 0;
  for (const Node& count : node.has("block_cells") ? node["block_cells"].components(grid.dim) : std::vector<Node>()) {
    const auto cells = int(count.integer(limits::block_cells, limits::cells_along_axis));
    if (refine.levels > 0) problem.block_cells[axis++] = cells;
  }
  if (refine.levels > 0) check_block_width(node["levels"], problem);
}

}  // namespace shockmix
