#include "support/random.hpp"

namespace shockmix {
namespace {

/// This is the mixing function of SplitMix64 (Steele, Lea and Flood 2014).
std::uint64_t mixed(std::uint64_t bits) {
  bits += 0x9e3779b97f4a7c15U;
  bits = (bits ^ bits >> 30U) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ bits >> 27U) * 0x94d049bb133111ebU;
  return bits ^ bits >> 31U;
}

/// Returns six times the cubic B-spline.
double spline(double distance) {
  const double d = abs(distance);
  return d < 1 ? 4 + d * d * (3 * d - 6) : (2 - d) * (2 - d) * (2 - d);
}

}  // namespace

/// Each point with whole coordinates has its own number, and splines blend the nearest four along each axis.
double noise(double seed, const Point& x, int dim) {
  double total = 0, squares = 0;
  for (int corner = 0; corner < 1 << 2 * dim; ++corner) {
    std::uint64_t bits = mixed(bits_of(seed + 0.0));
    double weight = 1;
    for (int axis = 0; axis < dim; ++axis) {
      const double node = std::floor(x[axis]) + ((corner >> 2 * axis & 3) - 1);
      bits = mixed(bits ^ bits_of(node + 0.0));  // The sum turns -0 into 0.
      weight *= spline(x[axis] - node);
    }
    total += weight * (2 * fraction_of(bits) - 1);
    squares += weight * weight;
  }
  return total * std::sqrt(3 / squares);
}

}  // namespace shockmix
