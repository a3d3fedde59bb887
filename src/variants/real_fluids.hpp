// The operators of diffusion and surface tension are compiled once for all the sweeps of the five-equation model.
#pragma once

#include "integrator/step.hpp"

namespace shockmix {

/// Returns those that a problem needs, for a state of this shape.
template <class Real> RealFluidOperators<Real> real_fluid_operators(const Problem& problem, const StateShape& shape);

}  // namespace shockmix
