// A run on a much finer grid stands in for an exact solution that nobody knows.
#pragma once

#include "run/simulation.hpp"

namespace shockmix {

class FinerRun {
 public:
  /// Runs the case to a time, with `factor` times the cells of its output along each axis. Throws InputError.
  FinerRun(const Case& setup, int factor, double time);

  /// Returns a field's means over cells of a grid that the fine one divides evenly.
  Values means(const std::string& field, const Grid& grid, const CellBox& box) const;

 private:
  Case fine_;
  Simulation simulation_;
};

}  // namespace shockmix
