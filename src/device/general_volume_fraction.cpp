#include "device/split_stepper.hpp"
#include "shockmix/models/volume_fraction.hpp"
#include "shockmix/solvers/thinc.hpp"

namespace shockmix {

/// Beside the equations of state, carrying what THINC needs costs little, so one kernel serves with and without it.
template <int Dim, int Materials> using GeneralStepper = SplitStepper<Thinc, VolumeFraction<double, Dim, GeneralClosure<double, Materials>>>;

Recipe general_volume_fraction(const Problem& problem) {
  return with_dimension(problem.grid.dim, [&](auto dim) {
    return problem.medium.count <= 2 ? recipe<GeneralStepper<dim(), dim() == 1 ? 4 : 2>>() : recipe<GeneralStepper<dim(), 4>>();
  });
}

}  // namespace shockmix
