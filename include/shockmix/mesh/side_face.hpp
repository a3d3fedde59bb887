#pragma once

#include "shockmix/core/math.hpp"

namespace shockmix {

/// An open side with a centre has one of these for each of its faces on the base grid.
struct SideFace {
  double cosine = 1;  ///< between the side's normal and the ray from the centre
  double memory = 0;  ///< the integral over time of (c/r)(p - p_far)
};

/// This is what changes the memory of a SideFace.
struct FarSide {
  double pressure;   ///< p_far
  double distance;   ///< r, from the centre
  double spreading;  ///< 1 for a spherical wave, and 1/2 for a cylindrical one
  double round_off;  ///< A p - p_far below this part of rho c^2 must not stir a side that is at rest.

  /// Returns the memory's gain in a step that starts with this density, pressure and sound speed beside the face.
  SHOCKMIX_INLINE double gain(double rho, double p, double c, double dt) const {
    const double excess = p - pressure;
    return abs(excess) > round_off * rho * c * c ? min(dt * spreading * c / distance, 1.0) * excess : 0;
  }
};

}  // namespace shockmix
