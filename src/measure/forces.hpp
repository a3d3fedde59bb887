// The force on an obstacle is the sum of (p - p_ambient) times the area, over the faces between its cells and the
// fluid. It takes the fluid cell's pressure: that of a ghost cell would be wrong for a thin body.
#pragma once

#include "solver/meter.hpp"
#include "solver/problem.hpp"

namespace shockmix {

class Forces {
 public:
  /// Adds the readings that it needs to the gauges.
  Forces(const Problem& problem, double ambient_pressure, Gauges& gauges);

  /// Appends the components of the force on each obstacle. `readings` are all those of the gauges.
  void append(const double* readings, std::vector<double>& row) const;

 private:
  struct Component {
    int first_reading, end_reading;
    double ambient;  ///< what the readings would add up to at the ambient pressure
  };
  std::vector<Component> components_;
};

}  // namespace shockmix
