#include "shockmix/models/five_equation.hpp"
#include "variants/split.hpp"

namespace shockmix {

template <int Dim, int N> using GeneralModel = FiveEquation<double, Dim, GeneralClosure<double, N>>;

SolverPlan five_equation_general(const Problem& problem) {
  if (problem.scheme.order == 5) return guarded_general(problem);  // With its guards off, that keeps the build short.
  return with_dimension(problem.grid.dim, [&](auto dim) {
    // In 1D the kernels for four materials serve for two as well, as the speed would not be worth the build.
    return problem.materials.count <= 2 ? split<Hllc, GeneralModel<dim(), dim() == 1 ? 4 : 2>>(problem)
                                        : split<Hllc, GeneralModel<dim(), 4>>(problem);
  });
}

}  // namespace shockmix
