#include "commands/bench/timing.hpp"

#include <algorithm>

#include "commands/bench/balance.hpp"
#include "support/stopwatch.hpp"

namespace shockmix {
namespace {

class WarmFlow {
 public:
  WarmFlow(const Case& setup, int steps, const Starter& start) : simulation(start(setup)), steps_(steps) {
    simulation.prepare_measures();
    step();  // The first step may change the last bits of a uniform state, which a Balance would take for a wave.
    balance.emplace(simulation);
    for (int k = 1; k < steps; ++k) step();
    if (steps > 1) balance->update();
  }

  /// Returns the seconds that one repeat took. A step ends with its totals on the host, so the device is then idle.
  double repeat() {
    const Stopwatch clock;
    for (int k = 0; k < steps_; ++k) step();
    return clock.seconds();
  }

  Simulation simulation;
  std::optional<Balance> balance;

 private:
  void step() {
    simulation.step_toward(infinity);
    row_.clear();
    simulation.measure(row_, simulation.step() % simulation.setup().measure.region_steps == 0);
  }

  std::vector<double> row_;
  int steps_;
};

}  // namespace

Timing time_steps(const Case& setup, int steps, int repeats, const Starter& start) {
  WarmFlow flow(setup, steps, start);
  Timing timing;
  for (int k = 0; k < repeats; ++k) {
    timing.seconds.push_back(flow.repeat());
    flow.balance->update();
  }
  timing.checks = flow.balance->checks("");
  return timing;
}

KernelProfile profile_steps(const Case& setup, int steps, const Starter& start) {
  WarmFlow flow(setup, steps, start);
  KernelProfile profile;
  profile.kernels = time_kernels([&] { profile.seconds = flow.repeat(); });
  return profile;
}

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

}  // namespace shockmix
