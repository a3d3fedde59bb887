#pragma once

#include "commands/bench/timing.hpp"

namespace shockmix {

/// Runs a closed shock tube of two ideal gases along each axis, with a case's model, scheme and number of axes, and
/// compares it with the exact solution.
Checks check_tubes(const Case& like, const Starter& start);

}  // namespace shockmix
