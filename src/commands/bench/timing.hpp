// These functions time the steps of one case on one grid.
#pragma once

#include "commands/bench/balance.hpp"
#include "run/simulation.hpp"
#include "runtime/profile.hpp"

namespace shockmix {

/// A benchmark starts its flows through this function, so that tests can give it faulty solvers.
using Starter = std::function<Simulation(const Case&)>;

/// One flow goes through a repeat that warms up and is not counted, and then through the others, whatever its end
/// time. A step includes the case's measurements.
class WarmFlow {
 public:
  WarmFlow(const Case& setup, int steps, const Starter& start);

  /// Returns the seconds that one repeat took. A batch ends with its totals on the host, so the device is then idle.
  double repeat();

  Simulation simulation;
  std::optional<Balance> balance;

 private:
  void take(Index steps);

  int steps_;
};

struct Timing {
  std::vector<double> seconds;  ///< of each repeat
  Checks checks;                ///< of the flow that was timed
};
Timing time_steps(const Case& setup, int steps, int repeats, const Starter& start);

/// A profile times each kernel over one repeat, after the same warm-up.
struct KernelProfile {
  std::map<std::string, KernelTime> kernels;
  double seconds = 0;  ///< in the kernels and between them
};
KernelProfile profile_steps(const Case& setup, int steps, const Starter& start);

double median(std::vector<double> values);

}  // namespace shockmix
