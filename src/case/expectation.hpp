// An entry of a case's `expect` list.
#pragma once

#include "geometry/shape.hpp"

namespace shockmix {

struct Expectation {
  enum class Kind { column, change, front_speed, event, fallbacks, min, max, mean, l1_error, max_error, asymmetry };
  /// What a field's error is taken against.
  enum class Against { exact, radial, advected, formula };

  std::string quantity, source;
  Kind kind = Kind::column;
  std::string subject;         ///< the column, front, event or field
  std::optional<double> time;  ///< for a column; else the end
  ShapePtr within;             ///< for a field; null for the whole grid
  Against against = Against::exact;
  Formula reference;
  int radial_cells = 2000;

  std::optional<double> value;  ///< empty if `exact_value`, or if there are only bounds
  bool exact_value = false;     ///< the same quantity of the exact solution
  double relative = 0, absolute = 0, at_least = -infinity, at_most = infinity;
  Words settings;

  /// Why the entry, though well formed, does not apply to this case; empty if it does. Only `verify` needs it to.
  std::string objection;
};

}  // namespace shockmix
