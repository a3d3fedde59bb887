#include "device/split_stepper.hpp"
#include "shockmix/models/volume_fraction.hpp"

namespace shockmix {

template <int Dim, int Materials> using LinearModel = VolumeFraction<double, Dim, LinearClosure<double, Materials>>;

std::unique_ptr<Stepper> make_linear_volume_fraction(const Problem& problem) {
  return with_dimension(problem.grid.dim, [&](auto dim) -> std::unique_ptr<Stepper> {
    if (problem.medium.count == 1) return std::make_unique<SplitStepper<Hllc, LinearModel<dim(), 1>>>(problem);
    return std::make_unique<SplitStepper<Hllc, LinearModel<dim(), 2>>>(problem);
  });
}

}  // namespace shockmix
