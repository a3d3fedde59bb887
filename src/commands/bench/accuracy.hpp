// What a user buys with a scheme is error for time. This runs fixed flows with each scheme, on several grids.
#pragma once

#include "io/storage/folder.hpp"
#include "picture/plot.hpp"

namespace shockmix {

/// Returns the time that a curve of errors against times takes to an error. It follows a power law between the two
/// runs on either side of that error, and is NaN if there are no such runs.
double time_to_reach(const Series& curve, double error);

class AccuracyBench {
 public:
  /// Runs all the flows.
  AccuracyBench(bool quick, bool quiet);

  /// Returns the headings, and a line for each run.
  const std::vector<Words>& table() const { return table_; }
  /// Returns each scheme's time to the least error that the default scheme reaches, over that scheme's.
  std::vector<Words> summary() const;
  /// Writes the table and, in a build that draws, the chart.
  void save(ResultFolder& folder) const;
  /// Returns whether save() writes a file of this name.
  static bool writes(const std::string& name) { return name == "accuracy.csv" || name == "accuracy.png"; }

 private:
  std::vector<Words> table_ = {{"flow", "scheme", "cells", "L1 error of density", "order", "seconds"}};
  Plot chart_{"L1 error of density against time", {"seconds", ""}, {}, true};
};

}  // namespace shockmix
