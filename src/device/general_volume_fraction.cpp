#include "device/split_stepper.hpp"
#include "shockmix/models/volume_fraction.hpp"

namespace shockmix {

template <int Dim, int Materials> using GeneralModel = VolumeFraction<double, Dim, GeneralClosure<double, Materials>>;

std::unique_ptr<Stepper> make_general_volume_fraction(const Problem& problem) {
  return with_dimension(problem.grid.dim, [&](auto dim) -> std::unique_ptr<Stepper> {
    if (problem.medium.count <= 2) return std::make_unique<SplitStepper<Hllc, GeneralModel<dim(), 2>>>(problem);
    return std::make_unique<SplitStepper<Hllc, GeneralModel<dim(), 4>>>(problem);
  });
}

}  // namespace shockmix
