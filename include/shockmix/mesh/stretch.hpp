#pragma once

#include "shockmix/core/vec.hpp"

namespace shockmix {

/// These are the cells between a grid's core and one of its sides. The k-th has ratio^k times the width of the core's,
/// and any beyond the side have that of the last.
struct Stretch {
  int cells = 0;
  double ratio = 1, length = 0;

  /// Returns how far so many cells reach, in cells of the core. For a whole number n that is r (r^n - 1)/(r - 1).
  double reach(double count) const {
    const double whole = min(std::floor(count), cells - 1.0);
    const double before = ratio == 1 ? whole : ratio * std::expm1(whole * std::log1p(ratio - 1)) / (ratio - 1);
    return before + (count - whole) * std::pow(ratio, whole + 1);
  }

  /// This is the inverse of reach().
  double cells_within(double distance) const {
    const double inside = min(distance, reach(cells));
    const double count = ratio == 1 ? inside : std::log1p(inside * (ratio - 1) / ratio) / std::log1p(ratio - 1);
    const double whole = min(std::floor(count), cells - 1.0);
    return whole + (distance - reach(whole)) / std::pow(ratio, whole + 1);
  }
};

}  // namespace shockmix
