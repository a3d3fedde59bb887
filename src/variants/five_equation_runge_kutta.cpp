#include "shockmix/models/five_equation.hpp"
#include "solver/features.hpp"
#include "variants/runge_kutta.hpp"

namespace shockmix {

SolverPlan five_equation_runge_kutta(const Problem& problem) {
  return with_dimension(problem.grid.dim, [&](auto dim) {
    if (problem.materials.count <= 2 && !features_of(problem).has(Feature::curved_eos))
      return runge_kutta<FiveEquation<double, dim(), LinearClosure<double, 2>>>(problem);
    return runge_kutta<FiveEquation<double, dim(), GeneralClosure<double, 4>>>(problem);
  });
}

}  // namespace shockmix
