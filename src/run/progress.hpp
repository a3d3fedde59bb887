#pragma once

#include "run/simulation.hpp"
#include "support/stopwatch.hpp"

namespace shockmix {

/// Shows how a run goes, on standard output: a bar on a terminal, else a plain line now and then.
class Progress {
 public:
  Progress(const Simulation& simulation, bool quiet);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// Call after each step.
  void update();
  /// Lets other text follow on a line of its own.
  void end_line();

 private:
  double fraction_done() const;

  const Simulation& simulation_;
  bool quiet_, terminal_, shown_ = false;
  Stopwatch clock_;
  double first_fraction_, last_fraction_, last_seconds_ = 0;
  Index last_step_;
};

}  // namespace shockmix
