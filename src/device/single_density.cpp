#include "shockmix/models/single_density.hpp"

#include "device/runge_kutta_stepper.hpp"

namespace shockmix {

template <int Dim, int Materials> using SingleDensityStepper = RungeKuttaStepper<SingleDensity<double, Dim, Materials>>;

Recipe single_density(const Problem& problem) {
  return with_dimension(problem.grid.dim, [&](auto dim) {
    return problem.medium.count <= 2 ? recipe<SingleDensityStepper<dim(), 2>>()
                                     : recipe<SingleDensityStepper<dim(), 4>>();
  });
}

}  // namespace shockmix
