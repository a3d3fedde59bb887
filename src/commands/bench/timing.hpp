// Timed steps of one case on one grid.
#pragma once

#include "commands/bench/check.hpp"
#include "run/simulation.hpp"
#include "runtime/profile.hpp"

namespace shockmix {

/// How a benchmark starts its flows. Tests give it faulty steppers in this way.
using Starter = std::function<Simulation(const Case&)>;

/// One flow goes through a repeat that warms up and is not counted, and then through the others, whatever its end
/// time. A step includes the case's measurements.
struct Timing {
  std::vector<double> seconds;  ///< of each repeat
  Checks checks;                ///< of the flow that was timed
};
Timing time_steps(const Case& setup, int steps, int repeats, const Starter& start);

/// The same, for one repeat.
struct KernelProfile {
  std::map<std::string, KernelTime> kernels;
  double seconds = 0;  ///< in and between them
};
KernelProfile profile_steps(const Case& setup, int steps, const Starter& start);

double median(std::vector<double> values);

}  // namespace shockmix
