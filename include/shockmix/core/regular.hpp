// These divisions and roots are for regular numbers: those that are finite, and neither zero nor subnormal. With any
// other divisor or radicand they may give NaN, so they suit formulas whose state is then not admissible anyway.
//
// CUDA's own check each operand, and branch to a routine for the special cases. Nothing overlaps across such a branch,
// so a warp waits for every link of Newton's iteration in turn. These have the same iteration without the branch.
#pragma once

#include "shockmix/core/math.hpp"

namespace shockmix {

#ifdef SHOCKMIX_IN_PTX

SHOCKMIX_INLINE double regular_reciprocal(double x) {
  double r = 0;
  asm("rcp.approx.ftz.f64 %0, %1;" : "=d"(r) : "d"(x));
  // From a power of two, the iteration would round the wrong way for an x that lies just below one.
  r = __hiloint2double(__double2hiint(r), 1);
  const double error = fma(-x, r, 1.0);
  r = fma(r, fma(error, error, error), r);
  return fma(r, fma(-x, r, 1.0), r);
}
SHOCKMIX_INLINE float regular_reciprocal(float x) {
  float r = 0;
  asm("rcp.approx.ftz.f32 %0, %1;" : "=f"(r) : "f"(x));
  return fma(r, fma(-x, r, 1.0F), r);
}

template <class V> SHOCKMIX_INLINE V regular_quotient(V x, V by) {
  const V r = regular_reciprocal(by), q = x * r;
  return fma(r, fma(-by, q, x), q);
}

SHOCKMIX_INLINE double per_root(double x) {
  double r = 0;
  asm("rsqrt.approx.ftz.f64 %0, %1;" : "=d"(r) : "d"(x));
  const double error = fma(-x, r * r, 1.0);
  return fma(fma(error, 0.375, 0.5), r * error, r);
}
SHOCKMIX_INLINE float per_root(float x) {
  float r = 0;
  asm("rsqrt.approx.ftz.f32 %0, %1;" : "=f"(r) : "f"(x));
  return r;
}

template <class V> SHOCKMIX_INLINE V regular_root(V x) {
  const V r = per_root(x), root = x * r;
  return fma(fma(-root, root, x), V(0.5) * r, root);
}

#else

template <class V> SHOCKMIX_INLINE V regular_reciprocal(V x) { return V(1) / x; }
template <class V> SHOCKMIX_INLINE V regular_quotient(V x, V by) { return x / by; }
template <class V> SHOCKMIX_INLINE V regular_root(V x) { return sqrt(x); }

#endif

}  // namespace shockmix
