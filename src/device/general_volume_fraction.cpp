#include "device/split_stepper.hpp"
#include "shockmix/models/volume_fraction.hpp"

namespace shockmix {

template <int Dim, int Materials> using GeneralStepper =
    SplitStepper<Hllc, VolumeFraction<double, Dim, GeneralClosure<double, Materials>>>;

Recipe general_volume_fraction(const Problem& problem) {
  return with_dimension(problem.grid.dim, [&](auto dim) {
    return problem.medium.count <= 2 ? recipe<GeneralStepper<dim(), dim() == 1 ? 4 : 2>>()
                                     : recipe<GeneralStepper<dim(), 4>>();
  });
}

}  // namespace shockmix
