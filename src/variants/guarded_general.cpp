#include "variants/guarded.hpp"

namespace shockmix {

SolverPlan guarded_general(const Problem& problem) {
  // Only in 2D is the speed worth a kernel for two materials.
  if (problem.grid.dim == 2 && problem.materials.count <= 2) return guarded<double, 2, GeneralClosure, 2>(problem);
  return with_dimension(problem.grid.dim, [&](auto dim) { return guarded<double, dim(), GeneralClosure, 4>(problem); });
}

}  // namespace shockmix
