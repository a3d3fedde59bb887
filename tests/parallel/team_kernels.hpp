#pragma once

#include "solver/solver.hpp"

namespace shockmix {

/// Makes a solver for each method in a GPU's mapping, with teams of 32 CPU threads, or of 3 for sweeps.
/// `dropped_barrier` takes out one of a round's barriers, counted from 0.
std::unique_ptr<Solver> make_team_solver(const Problem& problem, int team_size, int dropped_barrier = -1);

}  // namespace shockmix
