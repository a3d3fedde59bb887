#pragma once

#include "case/case.hpp"
#include "geometry/interpolation.hpp"
#include "solver/solver.hpp"

namespace shockmix {

/// Measures a case's probes, fronts and regions on a state. The case and the solver must outlive this object.
class Measurer {
 public:
  Measurer(const Case& setup, const FieldAccess& state);

  /// Appends the measured columns to a row of the history. The regions' columns are NaN unless `with_regions`.
  void append(std::vector<double>& row, bool with_regions) const;

 private:
  /// Fronts on one line share its samples.
  struct Line {
    Point from, to;
    std::vector<double> distances;  ///< of its points
    std::vector<Isovalue> levels;
    std::vector<std::size_t> fronts;
  };

  void add_line(const Front& front);
  void append_probes(std::vector<double>& row) const;
  void append_fronts(std::vector<double>& row) const;

  const Case& setup_;
  Grid finest_;
  const FieldAccess& state_;
  std::unique_ptr<Meter> meter_;
  std::vector<std::vector<WeightedCell>> probes_;
  std::vector<Line> lines_;
};

}  // namespace shockmix
