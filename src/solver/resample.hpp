#pragma once

#include "solver/solver.hpp"

namespace shockmix {

/// Solver::read(), from read_block(). Finer cells are multilinear between a block's, and coarser ones their mean.
std::vector<OutputCell> resample(const Solver& solver, const Ranks& ranks, int level, const CellBox& box);

}  // namespace shockmix
