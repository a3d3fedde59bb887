#pragma once

#include "stepper/stepper.hpp"

namespace shockmix {

/// How many blocks a rank's fields should have room for, if they need `needed` and have `held`. Some are spare, so
/// that a regrid seldom allocates. All the ranks must call it; it throws OutOfMemory on all if one has too little.
Index blocks_that_fit(const Problem& problem, const BlockMap& map, Index needed, Index held, double block_bytes);

}  // namespace shockmix
