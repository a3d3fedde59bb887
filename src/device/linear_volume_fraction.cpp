#include "device/split_stepper.hpp"
#include "shockmix/models/volume_fraction.hpp"

namespace shockmix {

template <int Dim, int Materials> using LinearModel = VolumeFraction<double, Dim, LinearClosure<double, Materials>>;

Recipe linear_volume_fraction(const Problem& problem) {
  return with_dimension(problem.grid.dim, [&](auto dim) {
    if (problem.medium.count == 1) return recipe<SplitStepper<Hllc, LinearModel<dim(), 1>>>();
    return recipe<SplitStepper<Hllc, LinearModel<dim(), 2>>>();
  });
}

}  // namespace shockmix
