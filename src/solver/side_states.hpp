#pragma once

#include "solver/solver.hpp"

namespace shockmix {

/// These cells of some level lie on the grid, along one of its sides.
struct SideCells {
  int level, axis, side;
  CellBox cells;
};

/// Returns all the cells of a grid that lie along one of its sides.
CellBox cells_along(const Grid& grid, int axis, int side);

/// Returns the middle of the face that one of these cells has on the side.
Point face_center(const Problem& problem, const SideCells& side, const Int3& cell);

/// Says whether kernels can evaluate every side that depends on the time.
bool has_side_programs(const Problem& problem);

/// Returns the states that an inflow or an open side has beyond these cells at the time t. A side with no state of its
/// own has what `paint` gives the cells. Throws InputError for a state that its material cannot have.
std::vector<Primitive> states_beyond(const Problem& problem, const Paint& paint, const SideCells& side, double t);

}  // namespace shockmix
