#include "variants/guarded.hpp"

namespace shockmix {

/// With its guards off, this also serves the paper's scheme, to keep the build short.
SolverPlan guarded_general_float(const Problem& problem) {
  return with_dimension(problem.grid.dim, [&](auto dim) { return guarded<float, dim(), GeneralClosure, 4>(problem); });
}

}  // namespace shockmix
