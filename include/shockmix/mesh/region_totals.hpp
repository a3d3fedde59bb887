#pragma once

#include "shockmix/core/vec.hpp"

namespace shockmix {

/// These describe a measured region. The bounds and the largest pressure are over cells that count by at least half.
struct RegionTotals {
  double volume = 0, mass = 0, circulation = 0, max_pressure = -infinity;
  Point moment{}, momentum{}, lower = {infinity, infinity, infinity}, upper = {-infinity, -infinity, -infinity};

  SHOCKMIX_INLINE void join(const RegionTotals& part) {
    volume += part.volume;
    mass += part.mass;
    circulation += part.circulation;
    max_pressure = max(max_pressure, part.max_pressure);
    for (int axis = 0; axis < 3; ++axis) {
      moment[axis] += part.moment[axis];
      momentum[axis] += part.momentum[axis];
      lower[axis] = min(lower[axis], part.lower[axis]);
      upper[axis] = max(upper[axis], part.upper[axis]);
    }
  }
};

}  // namespace shockmix
