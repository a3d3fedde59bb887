// A Benchmark takes the measurements of `shockmix bench`, and gathers them as the JSON that docs/output.md describes.
#pragma once

#include <nlohmann/json.hpp>

#include "commands/bench/timing.hpp"
#include "commands/bench/workload.hpp"
#include "support/process.hpp"

namespace shockmix {

/// The workload's own timing is always taken and checked.
inline const Words bench_parts = {"timing", "precisions", "sizes", "threads", "ranks", "kernels", "bandwidth", "large"};
/// A CPU would take minutes over the large workload, so it does that only when asked.
Words default_bench_parts();

/// The workload must outlive this object.
class Benchmark {
 public:
  /// Throws InputError for a name that is not in bench_parts. Unless `quiet`, it reports its progress on standard
  /// error.
  Benchmark(const Workload& workload, Words parts, bool quiet);

  /// Call before there is a Runtime, whose threads and memory would be in the children's way.
  void measure_in_children();
  /// Throws Breakdown if a flow breaks down. A wrong answer only sets the report's status.
  void measure_here(const Starter& start = [](const Case& setup) { return Simulation(setup); });

  const Json& report() const { return report_; }

 private:
  void announce(const std::string& what) const;
  void leave_out(const std::string& what, const std::string& cause);
  void record(const std::string& prefix, const Checks& checks);
  /// Returns a child's timing, preceded by the given keys of its report. The child's checks go into this report.
  Json timed_in_child(const std::string& name, const Workload& workload, const Command& launch, const Words& keys);
  void measure_threads();
  void measure_ranks();
  Json timed(const Case& setup, int steps, const Starter& start);
  void measure_bandwidth();
  /// Adds the timing of a case to a list, unless it is too large.
  void time_if_it_fits(const char* list, const std::string& what, const std::function<Case()>& make,
                       const Starter& start);
  void measure_sizes(const std::string& precision, const Starter& start);
  void measure_large(const std::string& precision, const Starter& start);
  void measure_kernels(const Starter& start);

  const Workload& workload_;
  Words parts_;
  bool quiet_;
  Json report_;
};

}  // namespace shockmix
