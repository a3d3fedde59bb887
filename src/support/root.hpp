#pragma once

#include <cmath>

namespace shockmix {

/// Finds a root of f to the last bits, between a and b, where f changes sign. This is regula falsi in its Illinois
/// form. Every fourth step bisects, which bounds the work for any f.
template <class F> double find_root(const F& f, double a, double b) {
  double fa = f(a), fb = f(b);
  if (fa == 0) return a;
  for (int step = 1; step < 800 && fb != 0 && std::abs(b - a) > 4e-16 * std::abs(b); ++step) {
    double x = b - fb * (b - a) / (fb - fa);
    if (step % 4 == 0 || !(std::fmin(a, b) < x && x < std::fmax(a, b))) x = (a + b) / 2;
    const double fx = f(x);
    if ((fx < 0) == (fb < 0)) {
      fa /= 2;
    } else {
      a = b;
      fa = fb;
    }
    b = x;
    fb = fx;
  }
  return b;
}

}  // namespace shockmix
