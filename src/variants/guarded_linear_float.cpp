#include "variants/guarded.hpp"

namespace shockmix {

SolverPlan guarded_linear_float(const Problem& problem) {
  return with_dimension(problem.grid.dim, [&](auto dim) { return guarded<float, dim(), LinearClosure, 2>(problem); });
}

}  // namespace shockmix
