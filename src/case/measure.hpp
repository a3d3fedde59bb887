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

/// With an axis along which it lies, an integrand makes a profile: its means over the layers across that axis.
struct MeasuredIntegral {
  std::string name;
  ShapePtr shape;  ///< null for the whole grid
  Integrand integrand;
  /// A profile may have integrals of its own, along its axis. Their variables are its mean and the coordinate.
  std::vector<std::pair<std::string, Formula>> integrals;
  std::string field{};  ///< If the integrand is one field, this is its name.
};

/// This column follows from those before it.
struct DerivedColumn {
  std::string name;
  Formula formula;
  bool is_rate;  ///< The column holds the formula's rate of change.
};

struct Event {
  std::string name, column;
  double level;
};

struct Measure {
  std::vector<Probe> probes;
  std::vector<Front> fronts;
  std::vector<MeasuredRegion> regions;
  std::vector<MeasuredIntegral> integrals, profiles;
  std::vector<DerivedColumn> derived;
  std::vector<Event> events;
  Index region_steps =
      1;  ///< regions, integrals and profiles are measured this many steps apart, and at every snapshot
};

}  // namespace shockmix
