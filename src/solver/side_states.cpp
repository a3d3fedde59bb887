#include "solver/side_states.hpp"

namespace shockmix {

CellBox cells_along(const Grid& grid, int axis, int side) {
  CellBox cells = grid.all();
  cells.first[axis] = side * (grid.cells[axis] - 1);
  cells.count[axis] = 1;
  return cells;
}

/// Every layer of ghost cells takes the state at the side's own face. The waves that enter then have no slope, so the
/// flux through that face is the one of this state.
std::vector<Primitive> states_beyond(const Problem& problem, const Paint& paint, const SideCells& side, double t) {
  const InflowState* state = problem.inflows[side.axis][side.side].get();
  if (!state) return paint(side.level, side.cells);
  const Grid grid = problem.grid.at_level(side.level);
  std::vector<Primitive> states;
  for_each_cell(side.cells, [&](const Int3& cell) {
    Point x = grid.center(cell);
    x[side.axis] = side.side == 0 ? grid.lower[side.axis] : grid.upper[side.axis];
    states.push_back(state->at(problem.materials, x, t));
  });
  return states;
}

}  // namespace shockmix
