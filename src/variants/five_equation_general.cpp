#include "shockmix/models/five_equation.hpp"
#include "variants/split.hpp"

namespace shockmix {

template <int Dim, int N> using GeneralModel = FiveEquation<double, Dim, GeneralClosure<double, N>>;

SolverPlan five_equation_general(const Problem& problem) {
  // With its guards off, the guarded model serves for these, to keep the build short.
  if (problem.scheme.order == 5 || problem.transport.diffuses()) return guarded_general(problem);
  return with_dimension(problem.grid.dim, [&](auto dim) {
    // In 1D the kernels for four materials serve for two as well, as the speed would not be worth the build.
    return problem.materials.count <= 2 ? split<Hllc, GeneralModel<dim(), dim() == 1 ? 4 : 2>>(problem)
                                        : split<Hllc, GeneralModel<dim(), 4>>(problem);
  });
}

}  // namespace shockmix
