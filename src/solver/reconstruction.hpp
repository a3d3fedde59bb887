#pragma once

#include "shockmix/reconstruction/muscl.hpp"
#include "solver/problem.hpp"

namespace shockmix {

/// Returns the reconstruction for a problem that takes the Runge-Kutta method.
Muscl muscl_for(const Problem& problem);

}  // namespace shockmix
