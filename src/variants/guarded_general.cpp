#include "variants/guarded.hpp"

namespace shockmix {

SolverPlan guarded_general(const Problem& problem) {
  // Only in 2D and with order 2 is the speed worth a kernel for two materials.
  if (problem.grid.dim == 2 && problem.materials.count <= 2 && problem.scheme.order == 2)
    return split<GuardedHllc, GuardedFiveEquation<double, 2, GeneralClosure<double, 2>>>(with_guards(problem));
  return with_dimension(problem.grid.dim, [&](auto dim) { return guarded<double, dim(), GeneralClosure, 4>(problem); });
}

}  // namespace shockmix
