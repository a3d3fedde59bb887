#pragma once

#include <functional>

#include "shockmix/core/vec.hpp"

namespace shockmix {

/// A block is split where a jump between two neighbouring cells reaches one of the thresholds.
struct Refinement {
  Refinement();  // the defaults are in refinement.cpp

  int levels = 0;
  double interface;             ///< in a volume fraction
  double shock;                 ///< in pressure, relative to rho c^2, or in velocity, relative to c
  double density;               ///< relative to the density
  int every;                    ///< the most steps between regrids
  double max_bytes = infinity;  ///< of fields on one rank
  /// Whether a block with these corners may be split; empty for all.
  std::function<bool(const Point& lower, const Point& upper)> within;
};

}  // namespace shockmix
