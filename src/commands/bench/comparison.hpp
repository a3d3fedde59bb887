// A comparison sets stored reports of one workload side by side.
#pragma once

#include "io/storage/folder.hpp"
#include "picture/plot.hpp"

namespace shockmix {

class BenchComparison {
 public:
  /// Throws InputError unless each file is a report that passed its checks, and all are of the same workload.
  explicit BenchComparison(const Words& files);

  const std::string& title() const { return title_; }
  /// Returns the headings, and a line for each file and precision.
  std::vector<Words> table() const;
  /// Writes the table and, in a build that draws, the chart.
  void save(ResultFolder& folder) const;
  /// Returns whether save() writes a file of this name.
  static bool writes(const std::string& name) { return name == "comparison.csv" || name == "comparison.png"; }

 private:
  /// Plots the rate against the number of cells.
  Plot chart() const;

  struct Rate {
    std::string precision;
    double cells, updates_per_second, spread, share_of_bandwidth;
  };
  struct Entry {
    std::string file, device, backend, version;
    std::vector<Rate> timings, sizes;
  };

  std::string title_;
  std::vector<Entry> entries_;
};

}  // namespace shockmix
