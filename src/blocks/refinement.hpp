#pragma once

#include <functional>

#include "geometry/bounds.hpp"

namespace shockmix {

/// A block is split where a jump between two neighbouring cells reaches one of the thresholds.
struct Refinement {
  int levels = 0;
  double interface = 0.02;      ///< in a volume fraction
  double shock = 0.02;          ///< in pressure, relative to rho c^2, or in velocity, relative to c
  double density = infinity;    ///< relative to the density
  int every = 8;                ///< the most steps between regrids
  double max_bytes = infinity;  ///< of fields on one rank
  /// Says whether a block with these bounds may be split. If it is empty, any block may.
  std::function<bool(const Bounds&)> within;
};

}  // namespace shockmix
