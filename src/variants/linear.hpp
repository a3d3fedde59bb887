// The five-equation model has a fast path for one or two linear materials, in either precision.
#pragma once

#include "variants/split.hpp"

namespace shockmix {

template <class Real, int N> SolverPlan fast_path(const Problem& problem) {
  return with_dimension(problem.grid.dim, [&](auto dim) {
    using Model = FiveEquation<Real, dim(), LinearClosure<Real, N>>;
    // In 1D the speed would not be worth another kernel.
    constexpr Extras fewest = dim() > 1 ? Extras::none : Extras::all;
    return without_extras.covers(features_of(problem)) ? split<Hllc, Model, fewest>(problem)
                                                       : split<Hllc, Model>(problem);
  });
}

}  // namespace shockmix
