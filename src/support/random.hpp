// These numbers follow from a seed by integer and correctly rounded arithmetic, so they are the same on every machine.
#pragma once

#include "shockmix/core/vec.hpp"

namespace shockmix {

/// Returns a number from 0 up to 1. The standard's own distributions differ between libraries.
inline double fraction_of(std::uint64_t bits) { return double(bits >> 11U) * 0x1p-53; }

/// Returns a smooth random field in the first `dim` coordinates. It has the mean 0 and the variance 1 everywhere, and
/// its features are about 2 wide.
double noise(double seed, const Point& x, int dim);

}  // namespace shockmix
