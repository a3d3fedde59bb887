#include "shockmix/models/five_equation.hpp"
#include "variants/runge_kutta.hpp"

namespace shockmix {

Recipe five_equation_runge_kutta(const Problem& problem) {
  return with_dimension(problem.grid.dim, [&](auto dim) {
    if (takes_fast_path(problem.materials)) return runge_kutta<FiveEquation<double, dim(), LinearClosure<double, 2>>>();
    return runge_kutta<FiveEquation<double, dim(), GeneralClosure<double, 4>>>();
  });
}

}  // namespace shockmix
