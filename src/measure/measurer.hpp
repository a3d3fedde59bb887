#pragma once

#include <map>

#include "case/case.hpp"
#include "measure/forces.hpp"
#include "solver/frame_place.hpp"
#include "solver/solver.hpp"
#include "support/table.hpp"

namespace shockmix {

/// Measures a case's probes, fronts, regions, forces, integrals and profiles on a state. The case and the solver must
/// outlive this object.
class Measurer {
 public:
  Measurer(const Case& setup, const FieldAccess& state, double ambient_pressure);

  /// These are those of Meter.
  void take(int place, bool with_regions) const { meter_->take(place, with_regions); }
  void wait() const { meter_->wait(); }
  /// Appends what was taken to a row of the history. The columns of regions and integrals are NaN unless
  /// `with_regions`. Returns the means of each profile if so.
  std::vector<Values> append(std::vector<double>& row, int place, bool with_regions, const FramePlace& frame) const;

 private:
  /// Fronts on one line share its points, and those of one field share their readings too.
  struct Line {
    Point from, to;
    std::vector<double> distances;  ///< of its points
    std::vector<int> starts;        ///< of each point's cells among those of the gauges, and their end
    std::map<std::pair<Quantity::Kind, int>, int> first_readings;
  };

  std::vector<Values> append_integrals(std::vector<double>& row, int place, bool with_regions) const;
  void add_front(const Front& front, Gauges& gauges);

  const Case& setup_;
  Grid finest_;
  std::vector<Line> lines_;
  std::vector<std::size_t> line_of_front_;
  int probed_ = 0;
  std::optional<Forces> forces_;
  std::unique_ptr<Meter> meter_;
};

}  // namespace shockmix
