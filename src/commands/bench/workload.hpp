// A workload is what a benchmark runs. Two timings can be compared if their workloads have the same identity.
#pragma once

#include "case/case.hpp"
#include "support/json.hpp"

namespace shockmix {

/// A request describes a workload as the command line does.
struct BenchRequest {
  std::string case_file;  ///< empty for the benchmark case
  Words settings;
  bool quick = false;
  int steps = 0, repeats = 0;  ///< zero for the default
  int device = 0;
  int most_ranks = 0;  ///< the most to scale to; zero for one to a GPU or thread
};

class Workload {
 public:
  /// Throws InputError.
  explicit Workload(BenchRequest asked);

  /// Returns the case with more settings. This and resized() throw InputError.
  Case with(const Words& settings) const;
  /// Returns the case on about so many cells, in the same proportions.
  Case resized(double cells, const Words& settings) const;

  /// Returns a workload with the same steps on `factor` times the cells. Throws InputError.
  Workload enlarged(int factor) const;

  /// Returns the fixed case on about so many cells, or on its own for a quick run, with a ripple in its density. Most
  /// of the fixed case is uniform, where a GPU has little to compute. Throws InputError.
  Case rippled(double cells, const Words& settings = {}) const;

  /// Returns the numbers of cells to try.
  std::vector<double> sizes() const;
  /// Returns the steps in one repeat. A large grid gets fewer, but the number never depends on the device.
  int default_steps(const Case& variant) const;
  /// This is default_steps(), but enough for a GPU to work for much longer than it waits.
  int steps_to_fill(const Case& variant) const;

  /// Returns all that decides what is computed, with a hash of it as `id`.
  Json identity() const;

  const BenchRequest request;
  const Case setup;  ///< with no skipping and no output
  const int steps, repeats;
};

/// Returns the setting that gives a grid about so many cells, in the same proportions.
std::string cells_setting(const Grid& grid, double cells);

/// Returns the first way in which two identities differ, or an empty text if they do not.
std::string workload_difference(const Json& first, const Json& second);

inline const char* precision_word(const Case& setup) { return setup.problem.scheme.single ? "single" : "double"; }

}  // namespace shockmix
