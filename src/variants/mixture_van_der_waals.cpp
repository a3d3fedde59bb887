#include "shockmix/models/van_der_waals_terms.hpp"
#include "shockmix/riemann/waves/two_shock.hpp"
#include "variants/unsplit.hpp"

namespace shockmix {

template <int Dim, int N, SlipFix Slip = SlipFix::none> SolverPlan with_van_der_waals_solver(const Problem& problem) {
  using Model = Mixture<double, Dim, N, VanDerWaalsTerms, Slip>;
  return problem.scheme.solver == "roe" ? wave_propagation<Roe, Model>(problem)
                                        : wave_propagation<TwoShock, Model>(problem);
}

SolverPlan mixture_van_der_waals(const Problem& problem) {
  if (problem.scheme.slip_fix == SlipFix::tangential)
    return with_van_der_waals_solver<2, 4, SlipFix::tangential>(problem);
  if (problem.scheme.slip_fix == SlipFix::total) return with_van_der_waals_solver<2, 4, SlipFix::total>(problem);
  if (problem.grid.dim == 2 && problem.materials.count <= 2) return with_van_der_waals_solver<2, 2>(problem);
  return with_dimension(problem.grid.dim, [&](auto dim) { return with_van_der_waals_solver<dim(), 4>(problem); });
}

}  // namespace shockmix
