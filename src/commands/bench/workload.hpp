// What a benchmark runs, and what makes two of them the same.
#pragma once

#include "case/case.hpp"
#include "support/json.hpp"

namespace shockmix {

/// A workload in the words of the command line.
struct BenchRequest {
  std::string case_file;  ///< empty for the main job
  Words settings;
  bool quick = false;
  int steps = 0, repeats = 0;  ///< zero for the default
  int device = 0;
  int most_ranks = 0;  ///< to scale to; zero for one to a GPU or thread
};

class Workload {
 public:
  /// Throws InputError.
  explicit Workload(BenchRequest asked);

  /// The case with more settings. Both throw InputError.
  Case with(const Words& settings) const;
  /// On about so many cells, of the same shape as its own.
  Case resized(double cells, const Words& settings) const;

  /// With the same steps, on so many times the cells. Throws InputError.
  Workload enlarged(int factor) const;

  /// The numbers of cells to try.
  std::vector<double> sizes() const;
  /// In one repeat: fewer on a large grid, but never a matter of the device.
  int default_steps(const Case& variant) const;

  /// All that decides what is computed, and an `id` that is a hash of it.
  Json identity() const;

  const BenchRequest request;
  const Case setup;  ///< with no skipping and no output
  const int steps, repeats;
};

/// The setting that gives a grid about so many cells, in the same proportions.
std::string cells_setting(const Grid& grid, double cells);

/// The first way in which two identities differ; empty if they do not.
std::string workload_difference(const Json& first, const Json& second);

inline const char* precision_word(const Case& setup) { return setup.problem.scheme.single ? "single" : "double"; }

}  // namespace shockmix
