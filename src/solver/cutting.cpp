// This file decides how a problem's grid is cut into blocks.
#include "blocks/block_map.hpp"
#include "solver/problem.hpp"

namespace shockmix {
namespace {

/// Gives each rank a block, with the least area between them. Where the grid has no room for that, some go without.
Int3 blocks_for_ranks(const Grid& grid, int ranks) {
  for (int count = ranks; count > 1; --count) {
    Int3 best{};
    double least = infinity;
    for (int z = 1; z <= count; ++z) {
      for (int y = 1; count % z == 0 && y <= count / z; ++y) {
        const Int3 blocks = {count / z / y, y, z};
        if (count / z % y != 0 || blocks[0] > grid.cells[0] || y > grid.cells[1] || z > grid.cells[2]) continue;
        double area = 0;
        for (int axis = 0; axis < 3; ++axis) area += (blocks[axis] - 1.0) / grid.cells[axis];
        if (area >= least) continue;
        least = area;
        best = blocks;
      }
    }
    if (least < infinity) return best;
  }
  return {1, 1, 1};
}

}  // namespace

Int3 base_blocks(const Problem& problem) {
  const Grid& grid = problem.grid;
  Int3 most = problem.block_cells;
  if (most[0] + most[1] + most[2] == 0) {
    if (problem.refine.levels == 0) return blocks_for_ranks(grid, problem.ranks.size());
    most = grid.dim == 2 ? Int3{32, 16, 1} : Int3{16, 16, 16};
  }
  return make_vec<3>([&](int axis) { return most[axis] > 0 ? divide_up(grid.cells[axis], most[axis]) : 1; });
}

int regrid_interval(const Problem& problem) {
  // A regrid splits a block only once, so the buffer must end within the next coarser block.
  const int narrowest = Tiling(problem.grid, base_blocks(problem), 1).narrowest();
  return int(clamp((2 * narrowest - 2) / problem.scheme.cfl, 1.0, double(problem.refine.every)));
}

}  // namespace shockmix
