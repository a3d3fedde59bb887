#include "solver/side_states.hpp"

namespace shockmix {

CellBox cells_along(const Grid& grid, int axis, int side) {
  CellBox cells = grid.all();
  cells.first[axis] = side * (grid.cells[axis] - 1);
  cells.count[axis] = 1;
  return cells;
}

Point face_center(const Problem& problem, const SideCells& side, const Int3& cell) {
  const Grid grid = problem.grid.at_level(side.level);
  Point x = grid.center(cell);
  x[side.axis] = side.side == 0 ? grid.lower[side.axis] : grid.upper[side.axis];
  return x;
}

bool has_side_programs(const Problem& problem) {
  for (int n = 0; n < 6; ++n) {
    const auto& state = problem.inflows[n / 2][n % 2];
    if (state && state->depends_on_time() && !state->programs()) return false;
  }
  return true;
}

/// Every layer of ghost cells takes the state at the side's own face. The waves that enter then have no slope, so the
/// flux through that face is the one of this state.
std::vector<Primitive> states_beyond(const Problem& problem, const Paint& paint, const SideCells& side, double t) {
  const InflowState* state = problem.inflows[side.axis][side.side].get();
  if (!state) return paint(side.level, side.cells);
  std::vector<Primitive> states;
  for_each_cell(side.cells, [&](const Int3& cell) {
    states.push_back(state->at(problem.materials, face_center(problem, side, cell), t));
  });
  return states;
}

}  // namespace shockmix
