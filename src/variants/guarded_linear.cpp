#include "variants/guarded.hpp"

namespace shockmix {

SolverPlan guarded_linear(const Problem& problem) {
  return with_dimension(problem.grid.dim, [&](auto dim) { return guarded<double, dim(), LinearClosure, 2>(problem); });
}

}  // namespace shockmix
