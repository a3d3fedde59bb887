#pragma once

#include "shockmix/core/vec.hpp"

namespace shockmix {

enum class Limiter { mc, minmod, superbee, van_leer, first_order };

/// This is limit() for minmod and MC on plain doubles, with the same results from comparing integers.
template <Limiter Kind> SHOCKMIX_INLINE double limit_by_bits(double x, double y) {
  const auto nearer_zero = [](double a, double b) {
    return (compares_doubles_fast ? abs(a) < abs(b) : bits_of(a) << 1U < bits_of(b) << 1U) ? a : b;
  };
  const double least = nearer_zero(x, y),
               limited = Kind == Limiter::mc ? 2 * nearer_zero(0.25 * (x + y), least) : least;
  return have_one_sign(x, y) ? limited : 0;
}

/// Returns x phi(theta) for a jump x and its neighbour y, where theta = y/x and the textbook's functions are
///
///     minmod      max(0, min(1, theta))
///     mc          max(0, min((1 + theta)/2, 2, 2 theta))
///     superbee    max(0, min(1, 2 theta), min(2, theta))
///     van Leer    (theta + |theta|)/(1 + |theta|)
///
/// They are multiplied out, so that only van Leer's needs a division.
template <Limiter Kind, class V> SHOCKMIX_INLINE V limit(V x, V y) {
  [[maybe_unused]] const V zero = V(0), low = min(x, y), high = max(x, y);
  if constexpr (std::is_same_v<V, double> && (Kind == Limiter::minmod || Kind == Limiter::mc)) {
    return limit_by_bits<Kind>(x, y);
  } else if constexpr (Kind == Limiter::minmod) {
    return max(low, min(high, zero));
  } else if constexpr (Kind == Limiter::mc) {
    return V(2) * clamp(V(0.25) * (x + y), min(high, zero), max(low, zero));
  } else if constexpr (Kind == Limiter::superbee) {
    return max(min(high, low + low), min(max(low, high + high), zero));
  } else if constexpr (Kind == Limiter::van_leer) {
    return select(low > zero || high < zero, V(2) * (x * y) / (x + y), zero);
  } else {
    return zero;
  }
}

/// Limits component by component. The choice of limiter is one branch for the whole vector, the same in every lane.
template <class V, int N> SHOCKMIX_INLINE Vec<V, N> limit(Limiter kind, const Vec<V, N>& x, const Vec<V, N>& y) {
  if (kind == Limiter::mc) return make_vec<N>([&](int k) { return limit<Limiter::mc>(x[k], y[k]); });
  if (kind == Limiter::minmod) return make_vec<N>([&](int k) { return limit<Limiter::minmod>(x[k], y[k]); });
  if (kind == Limiter::superbee) return make_vec<N>([&](int k) { return limit<Limiter::superbee>(x[k], y[k]); });
  if (kind == Limiter::van_leer) return make_vec<N>([&](int k) { return limit<Limiter::van_leer>(x[k], y[k]); });
  return filled<N>(V(0));
}

}  // namespace shockmix
