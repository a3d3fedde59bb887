#pragma once

#include "stepper/stepper.hpp"

namespace shockmix {

/// What the kernels read from and write to the field to take one cell through a step, ghost cells aside.
double bytes_per_update(const Problem& problem);

}  // namespace shockmix
