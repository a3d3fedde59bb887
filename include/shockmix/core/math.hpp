// Host and device code share this scalar arithmetic. pack.hpp gives the same names to SIMD packs, so a formula is
// written once, for any value type V.
#pragma once

#include <cmath>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "shockmix/core/backend.hpp"

// SHOCKMIX_LAMBDA_INLINE goes after the parameters of a lambda inside a kernel, and SHOCKMIX_FLATTEN on the kernel: a
// call that is left standing sends whole states through memory.
#if !defined(__clang__) && !defined(SHOCKMIX_IN_GPU_COMPILER)
// GCC flattens at any depth. Were it also forced to inline, it would optimise a kernel anew at each level of nesting.
#define SHOCKMIX_LAMBDA_INLINE
#define SHOCKMIX_FLATTEN __attribute__((flatten))
#else
#define SHOCKMIX_LAMBDA_INLINE __attribute__((always_inline))
#define SHOCKMIX_FLATTEN __attribute__((flatten))
#endif

#define SHOCKMIX_INLINE SHOCKMIX_HOST_DEVICE inline SHOCKMIX_LAMBDA_INLINE
/// This marks a long function with several callers, to keep the build short.
#define SHOCKMIX_NOINLINE SHOCKMIX_HOST_DEVICE __attribute__((noinline)) SHOCKMIX_FLATTEN
/// This marks what a kernel seldom calls. A GPU inlines it all the same, because a call would cost the kernel a stack
/// even while it is not made.
#ifdef SHOCKMIX_IN_GPU_COMPILER
#define SHOCKMIX_COLD SHOCKMIX_INLINE
#else
#define SHOCKMIX_COLD SHOCKMIX_NOINLINE
#endif
#define SHOCKMIX_UNLIKELY(condition) __builtin_expect(bool(condition), false)

#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#error "-ffast-math and -ffinite-math-only erase the checks for NaN; build without them"
#endif

namespace shockmix {

using Index = std::int64_t;

template <class V> struct ValueTraits {
  using Scalar = V;
  using Mask = bool;
  static constexpr int width = 1;
};
template <class V> using ScalarOf = typename ValueTraits<V>::Scalar;
template <class V> using MaskOf = typename ValueTraits<V>::Mask;
template <class V> inline constexpr int width_of = ValueTraits<V>::width;
template <class V> inline constexpr bool is_single = std::is_same_v<ScalarOf<V>, float>;
template <class V> inline constexpr double largest = std::numeric_limits<ScalarOf<V>>::max();
template <class V> inline constexpr double smallest = std::numeric_limits<ScalarOf<V>>::min();
template <class V> inline constexpr double epsilon = std::numeric_limits<ScalarOf<V>>::epsilon();
inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr double pi = 3.14159265358979323846;

template <class T> using IfNumber = std::enable_if_t<std::is_arithmetic_v<T>, T>;
template <class T> using IfReal = std::enable_if_t<std::is_floating_point_v<T>, T>;

/// Like the SIMD instructions, min and max return their second argument if either is NaN.
template <class T> SHOCKMIX_INLINE constexpr IfNumber<T> min(T a, T b) { return a < b ? a : b; }
template <class T> SHOCKMIX_INLINE constexpr IfNumber<T> max(T a, T b) { return a > b ? a : b; }
template <class T> SHOCKMIX_INLINE IfNumber<T> select(bool first, T a, T b) { return first ? a : b; }
SHOCKMIX_INLINE bool any(bool mask) { return mask; }
SHOCKMIX_INLINE bool all(bool mask) { return mask; }
SHOCKMIX_INLINE int count_of(bool mask) { return mask ? 1 : 0; }

template <class T> SHOCKMIX_INLINE IfReal<T> abs(T x) { return std::fabs(x); }
template <class T> SHOCKMIX_INLINE IfReal<T> sqrt(T x) { return std::sqrt(x); }
template <class T> SHOCKMIX_INLINE IfReal<T> exp(T x) { return std::exp(x); }
template <class T> SHOCKMIX_INLINE IfReal<T> log(T x) { return std::log(x); }

/// Returns a b + c, in one rounding where the hardware can. The build forbids the compiler to fuse on its own: with
/// every fusion written out, a cell's bits cannot depend on which loop, lane or tile computed it.
template <class T> SHOCKMIX_INLINE IfReal<T> fma(T a, T b, T c) {
#if defined(FP_FAST_FMA) || defined(__FMA__) || defined(SHOCKMIX_DEVICE_PASS)
  return std::fma(a, b, c);
#else
  // A GPU's host is compiled for any CPU. It fuses all the same, so that it paints the bits that a CPU's build does.
  return backend.is_gpu ? std::fma(a, b, c) : a * b + c;
#endif
}

SHOCKMIX_INLINE int fma(int a, int b, int c) { return a * b + c; }

template <class V> SHOCKMIX_INLINE V clamp(V x, V low, V high) { return min(max(x, low), high); }
template <class V> SHOCKMIX_INLINE V square(V x) { return x * x; }
template <class V> SHOCKMIX_INLINE V power(V base, double exponent) { return exp(V(exponent) * log(base)); }

/// Returns a number's bits. A workstation's GPU compares those many times as fast as it does doubles.
template <class T> SHOCKMIX_INLINE auto bits_of(T x) {
  std::conditional_t<is_single<T>, std::uint32_t, std::uint64_t> bits;
  static_assert(sizeof(bits) == sizeof(x));
  __builtin_memcpy(&bits, &x, sizeof(x));
  return bits;
}

/// Says whether two numbers have the same sign bit.
SHOCKMIX_INLINE bool have_one_sign(double x, double y) {
#ifdef SHOCKMIX_IN_PTX
  return (__double2hiint(x) ^ __double2hiint(y)) >= 0;
#else
  return (bits_of(x) ^ bits_of(y)) >> 63U == 0;
#endif
}

/// NaN and infinity do not count as positive.
template <class V> SHOCKMIX_INLINE MaskOf<V> is_positive(V x) { return x > V(0) && x < V(largest<V>); }

template <class T> SHOCKMIX_INLINE constexpr T divide_up(T n, T by) { return (n + by - 1) / by; }
template <class T> SHOCKMIX_INLINE constexpr T round_up(T n, T to) { return divide_up(n, to) * to; }

/// Moves a value between memory and lanes. A pack takes consecutive numbers; a scalar is a pack of one.
template <class V> struct Memory {
  SHOCKMIX_INLINE static V load(const V* from) { return *from; }
  SHOCKMIX_INLINE static void store(V* to, V x) { *to = x; }
  /// Adds the lanes, in double precision, to sums of which there is one for each lane.
  SHOCKMIX_INLINE static void accumulate(double* sums, V x) { *sums += x; }
  SHOCKMIX_INLINE static V lane(V x, int /*lane*/) { return x; }
  /// The lanes of the result hold first, first + 1, and so on.
  SHOCKMIX_INLINE static V count_from(double first) { return V(first); }
};

}  // namespace shockmix
