// An Expectation is an entry of a case's `expect` list.
#pragma once

#include "geometry/shape.hpp"

namespace shockmix {

struct Expectation {
  enum class Kind {
    column,
    change,
    least,
    most,
    time_of_least,
    time_of_most,
    front_speed,
    event,
    fallbacks,
    leaked_mass,
    min,
    max,
    mean,
    l1_error,
    max_error,
    asymmetry
  };
  /// A field's error is measured against one of these references.
  enum class Against { exact, radial, finer, advected, formula };

  std::string quantity, source;
  Kind kind = Kind::column;
  std::string subject;         ///< the column, front, event or field
  std::optional<double> time;  ///< when a column is read; empty for the end
  ShapePtr within;             ///< where a field is read; null for the whole grid
  Against against = Against::exact;
  Formula reference;
  int radial_cells = 2000;
  int finer = 0;  ///< how many cells of that reference lie along one of the case

  std::optional<double> value;  ///< empty if `exact_value`, or if there are only bounds
  bool exact_value = false;     ///< whether the exact solution gives the value
  double relative = 0, absolute = 0, at_least = -infinity, at_most = infinity;
  Words settings;

  /// This says why the entry, though well formed, does not apply to this case, and is empty if it does apply. Only
  /// `verify` refuses such an entry.
  std::string objection;
};

}  // namespace shockmix
