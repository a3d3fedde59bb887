#pragma once

#include "integrator/step.hpp"

namespace shockmix {

/// Returns the substep that smooths the cells inside strong shocks, along those shocks. It must come first in a step.
template <class Real> Substep<Real> shock_fix(int dim, const StateShape& shape);

}  // namespace shockmix
