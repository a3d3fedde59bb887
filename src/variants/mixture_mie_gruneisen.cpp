#include "shockmix/models/mie_gruneisen_terms.hpp"
#include "shockmix/riemann/waves/star_waves.hpp"
#include "variants/unsplit.hpp"

namespace shockmix {

template <int Dim, int N> SolverPlan with_mie_gruneisen_solver(const Problem& problem) {
  using Model = Mixture<double, Dim, N, MieGruneisenTerms>;
  return problem.scheme.solver == "roe" ? wave_propagation<Roe, Model>(problem)
                                        : wave_propagation<MixtureHllc, Model>(problem);
}

SolverPlan mixture_mie_gruneisen(const Problem& problem) {
  if (problem.grid.dim == 2 && problem.materials.count <= 2) return with_mie_gruneisen_solver<2, 2>(problem);
  return with_dimension(problem.grid.dim, [&](auto dim) { return with_mie_gruneisen_solver<dim(), 4>(problem); });
}

}  // namespace shockmix
