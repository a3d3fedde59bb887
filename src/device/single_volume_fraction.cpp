#include "device/split_stepper.hpp"
#include "shockmix/models/volume_fraction.hpp"

namespace shockmix {

template <int Dim> using SingleStepper = SplitStepper<Hllc, VolumeFraction<float, Dim, LinearClosure<float, 2>>>;

Recipe single_volume_fraction(const Problem& problem) {
  return with_dimension(problem.grid.dim, [](auto dim) { return recipe<SingleStepper<dim()>>(); });
}

}  // namespace shockmix
