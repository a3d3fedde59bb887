// Each of these picks, for a problem, among the kernels that its file in src/device compiles.
#pragma once

#include "stepper/stepper.hpp"

namespace shockmix {

Recipe linear_volume_fraction(const Problem& problem);
Recipe single_volume_fraction(const Problem& problem);
Recipe general_volume_fraction(const Problem& problem);
Recipe runge_kutta_volume_fraction(const Problem& problem);
Recipe mixture_van_der_waals(const Problem& problem);
Recipe mixture_mie_gruneisen(const Problem& problem);
Recipe single_density(const Problem& problem);

}  // namespace shockmix
