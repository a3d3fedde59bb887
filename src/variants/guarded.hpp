// The guarded five-equation model takes its switches with its materials.
#pragma once

#include "shockmix/models/guarded_five_equation.hpp"
#include "shockmix/riemann/waves/guarded_hllc.hpp"
#include "solver/guards.hpp"
#include "variants/split.hpp"

namespace shockmix {

inline Problem with_guards(Problem problem) {
  problem.materials.guards = guards_for(problem);
  return problem;
}

template <class Real, int Dim, template <class, int> class Closure, int N> SolverPlan guarded(const Problem& problem) {
  return split_in_either_order<GuardedHllc, GuardedFiveEquation<Real, Dim, Closure<Real, N>>>(with_guards(problem));
}

}  // namespace shockmix
