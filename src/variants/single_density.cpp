#include "shockmix/models/single_density.hpp"

#include "variants/runge_kutta.hpp"

namespace shockmix {

SolverPlan single_density(const Problem& problem) {
  return with_dimension(problem.grid.dim, [&](auto dim) {
    return problem.materials.count <= 2 ? runge_kutta<SingleDensity<double, dim(), 2>>(problem)
                                        : runge_kutta<SingleDensity<double, dim(), 4>>(problem);
  });
}

}  // namespace shockmix
