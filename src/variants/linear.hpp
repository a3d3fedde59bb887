// The five-equation model has a fast path for one or two linear materials, in either precision.
#pragma once

#include "variants/split.hpp"

namespace shockmix {

template <class Real, int N> SolverPlan fast_path(const Problem& problem) {
  return with_dimension(problem.grid.dim, [&](auto dim) {
    using Model = FiveEquation<Real, dim(), LinearClosure<Real, N>>;
    const Features features = features_of(problem);
    [[maybe_unused]] const bool only_stretches = without_extras.with({Feature::stretching}).covers(features);
    // In 1D the speed would not be worth another kernel.
    if constexpr (dim() > 1) {
      if (without_extras.covers(features)) return split_in_either_order<Hllc, Model, Extras::none>(problem);
    }
    // A stretched grid has kernels of its own where it would otherwise lose the most, for the time that they take to
    // build.
    if constexpr (dim() > 1 && N == 2) {
      if (only_stretches && problem.scheme.order == 2) return split<Hllc, Model, Extras::stretching>(problem);
    }
    if constexpr (dim() == 2) {
      if (only_stretches && problem.scheme.order == 5)
        return split<Hllc, Model, Extras::stretching, DefaultLanes<Real>, 5>(problem);
    }
    // With its guards off, the guarded model gives order 5 its extras, to keep the build short.
    if (problem.scheme.order == 5) return is_single<Real> ? guarded_linear_float(problem) : guarded_linear(problem);
    return split<Hllc, Model>(problem);
  });
}

}  // namespace shockmix
