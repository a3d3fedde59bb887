// These types hold a case's `measure` section.
#pragma once

#include <array>

#include "geometry/shape.hpp"
#include "solver/meter.hpp"

namespace shockmix {

struct Probe {
  std::string name;
  Point at;
};

struct Front {
  std::string name;
  Point from, to;
  Isovalue level;
  /// The fit runs between these two times. Their variables are the events' times, in the order of Measure::events.
  std::optional<std::array<Formula, 2>> fit;

  std::string column() const { return "front_" + name + "_position"; }
};

struct MeasuredRegion {
  std::string name;
  ShapePtr shape;  ///< null for the whole grid
  int material = -1;
};

struct Event {
  std::string name, column;
  double level;
};

struct Measure {
  std::vector<Probe> probes;
  std::vector<Front> fronts;
  std::vector<MeasuredRegion> regions;
  std::vector<Event> events;
  Index region_steps = 1;  ///< regions are measured this many steps apart, and at every snapshot
};

}  // namespace shockmix
