#pragma once

#include "stepper/stepper.hpp"

namespace shockmix {

/// Stepper::read(), from read_block(). Finer cells are multilinear between a block's, and coarser ones their mean.
std::vector<Sample> resample(const Stepper& stepper, const Ranks& ranks, int level, const CellBox& box);

}  // namespace shockmix
