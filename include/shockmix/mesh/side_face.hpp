#pragma once

namespace shockmix {

/// An open side with a centre has one of these for each of its faces on the base grid.
struct SideFace {
  double cosine = 1;  ///< between the side's normal and the ray from the centre
  double memory = 0;  ///< the integral over time of (c/r)(p - p_far)
};

}  // namespace shockmix
