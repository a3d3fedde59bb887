// One SIMD register of numbers, on the compiler's vector extension. Kernels on a CPU compute with these, so they are
// vectorised by construction, and may still branch or iterate on any() of a mask.
#pragma once

#include "shockmix/core/math.hpp"

#if defined(__SSE2__)
// GCC 12 warns about the deliberately undefined registers inside its own intrinsics.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop
#endif

// SHOCKMIX_X86 names an intrinsic, and SHOCKMIX_LIBMVEC one of glibc's vector functions, of the register's width.
#if defined(__AVX512F__)
#define SHOCKMIX_PACK_BYTES 64
#define SHOCKMIX_X86(name) _mm512_##name
#define SHOCKMIX_LIBMVEC(name) "_ZGVeN8v_" name
#define SHOCKMIX_LIBMVEC_SINGLE(name) "_ZGVeN16v_" name
#elif defined(__AVX2__)
#define SHOCKMIX_PACK_BYTES 32
#define SHOCKMIX_X86(name) _mm256_##name
#define SHOCKMIX_LIBMVEC(name) "_ZGVdN4v_" name
#define SHOCKMIX_LIBMVEC_SINGLE(name) "_ZGVdN8v_" name
#elif defined(__SSE2__)
#define SHOCKMIX_PACK_BYTES 16
#define SHOCKMIX_X86(name) _mm_##name
#define SHOCKMIX_LIBMVEC(name) "_ZGVbN2v_" name
#define SHOCKMIX_LIBMVEC_SINGLE(name) "_ZGVbN4v_" name
#else
#define SHOCKMIX_PACK_BYTES 16
#endif

namespace shockmix {
namespace simd {

using Doubles = double __attribute__((vector_size(SHOCKMIX_PACK_BYTES)));
using Floats = float __attribute__((vector_size(SHOCKMIX_PACK_BYTES)));

template <class Real> struct Register;
template <> struct Register<double> { using Type = Doubles; };
template <> struct Register<float> { using Type = Floats; };

/// Applies a scalar function lane by lane: the portable form of whatever has no instruction below.
template <class R, class F> SHOCKMIX_INLINE R each_lane(R x, F f) {
  for (int i = 0; i < int(sizeof(x) / sizeof(x[0])); ++i) x[i] = f(x[i], i);
  return x;
}

#ifdef SHOCKMIX_X86
SHOCKMIX_INLINE Doubles min(Doubles a, Doubles b) { return SHOCKMIX_X86(min_pd)(a, b); }
SHOCKMIX_INLINE Floats min(Floats a, Floats b) { return SHOCKMIX_X86(min_ps)(a, b); }
SHOCKMIX_INLINE Doubles max(Doubles a, Doubles b) { return SHOCKMIX_X86(max_pd)(a, b); }
SHOCKMIX_INLINE Floats max(Floats a, Floats b) { return SHOCKMIX_X86(max_ps)(a, b); }
SHOCKMIX_INLINE Doubles sqrt(Doubles x) { return SHOCKMIX_X86(sqrt_pd)(x); }
SHOCKMIX_INLINE Floats sqrt(Floats x) { return SHOCKMIX_X86(sqrt_ps)(x); }
#else
template <class R> SHOCKMIX_INLINE R min(R a, R b) { return a < b ? a : b; }
template <class R> SHOCKMIX_INLINE R max(R a, R b) { return a > b ? a : b; }
template <class R> SHOCKMIX_INLINE R sqrt(R x) {
  return each_lane(x, [](auto y, int) { return std::sqrt(y); });
}
#endif

#if defined(SHOCKMIX_X86) && defined(__FMA__)
SHOCKMIX_INLINE Doubles fma(Doubles a, Doubles b, Doubles c) { return SHOCKMIX_X86(fmadd_pd)(a, b, c); }
SHOCKMIX_INLINE Floats fma(Floats a, Floats b, Floats c) { return SHOCKMIX_X86(fmadd_ps)(a, b, c); }
#else
template <class R> SHOCKMIX_INLINE R fma(R a, R b, R c) {
  return each_lane(a, [&](auto x, int i) { return shockmix::fma(x, b[i], c[i]); });
}
#endif

#if defined(SHOCKMIX_LIBMVEC) && defined(SHOCKMIX_HAVE_LIBMVEC)
__attribute__((const)) Doubles exp(Doubles x) noexcept __asm__(SHOCKMIX_LIBMVEC("exp"));
__attribute__((const)) Doubles log(Doubles x) noexcept __asm__(SHOCKMIX_LIBMVEC("log"));
__attribute__((const)) Floats exp(Floats x) noexcept __asm__(SHOCKMIX_LIBMVEC_SINGLE("expf"));
__attribute__((const)) Floats log(Floats x) noexcept __asm__(SHOCKMIX_LIBMVEC_SINGLE("logf"));
#else
template <class R> SHOCKMIX_INLINE R exp(R x) {
  return each_lane(x, [](auto y, int) { return std::exp(y); });
}
template <class R> SHOCKMIX_INLINE R log(R x) {
  return each_lane(x, [](auto y, int) { return std::log(y); });
}
#endif

/// In double precision.
SHOCKMIX_INLINE Doubles sum_of_halves(Floats x) {
#if defined(__AVX512DQ__)
  return _mm512_cvtps_pd(_mm512_castps512_ps256(x)) + _mm512_cvtps_pd(_mm512_extractf32x8_ps(x, 1));
#elif defined(__AVX2__) && !defined(__AVX512F__)
  return _mm256_cvtps_pd(_mm256_castps256_ps128(x)) + _mm256_cvtps_pd(_mm256_extractf128_ps(x, 1));
#else
  return each_lane(Doubles{}, [&](double, int i) { return double(x[i]) + double(x[i + sizeof(x) / sizeof(double)]); });
#endif
}

#if defined(__AVX512F__)
/// A truth value for each lane, as one bit each.
template <class R> struct Mask {
  static constexpr bool single = std::is_same_v<R, Floats>;
  using Bits = std::conditional_t<single, __mmask16, __mmask8>;
  Bits bits;

  template <int Relation> SHOCKMIX_INLINE static Mask compare(R a, R b) {
    if constexpr (single) return {_mm512_cmp_ps_mask(a, b, Relation)};
    else return {_mm512_cmp_pd_mask(a, b, Relation)};
  }
  SHOCKMIX_INLINE static Mask less(R a, R b) { return compare<_CMP_LT_OQ>(a, b); }
  SHOCKMIX_INLINE static Mask at_most(R a, R b) { return compare<_CMP_LE_OQ>(a, b); }
  SHOCKMIX_INLINE static Mask equal(R a, R b) { return compare<_CMP_EQ_OQ>(a, b); }
  SHOCKMIX_INLINE R pick(R a, R b) const {
    if constexpr (single) return _mm512_mask_blend_ps(bits, b, a);
    else return _mm512_mask_blend_pd(bits, b, a);
  }
  SHOCKMIX_INLINE bool some() const { return bits != 0; }
};
#else
/// A truth value for each lane, as all ones or all zeros.
template <class R> struct Mask {
  using Bits = decltype(R{} < R{});
  Bits bits;

  SHOCKMIX_INLINE static Mask less(R a, R b) { return {a < b}; }
  SHOCKMIX_INLINE static Mask at_most(R a, R b) { return {a <= b}; }
  SHOCKMIX_INLINE static Mask equal(R a, R b) { return {a == b}; }
  SHOCKMIX_INLINE R pick(R a, R b) const { return bits ? a : b; }
  SHOCKMIX_INLINE bool some() const {
#ifdef SHOCKMIX_X86
    return SHOCKMIX_X86(movemask_ps)(reinterpret_cast<Floats>(bits)) != 0;
#else
    bool found = false;
    for (int i = 0; i < int(sizeof(bits) / sizeof(bits[0])); ++i) found |= bits[i] != 0;
    return found;
#endif
  }
};
#endif

template <class R> SHOCKMIX_INLINE Mask<R> operator&&(Mask<R> a, Mask<R> b) {
  return {typename Mask<R>::Bits(a.bits & b.bits)};
}
template <class R> SHOCKMIX_INLINE Mask<R> operator||(Mask<R> a, Mask<R> b) {
  return {typename Mask<R>::Bits(a.bits | b.bits)};
}
template <class R> SHOCKMIX_INLINE Mask<R> operator!(Mask<R> a) { return {typename Mask<R>::Bits(~a.bits)}; }
template <class R> SHOCKMIX_INLINE bool any(Mask<R> a) { return a.some(); }
template <class R> SHOCKMIX_INLINE bool all(Mask<R> a) { return !(!a).some(); }
template <class R> SHOCKMIX_INLINE int count_of(Mask<R> a) {
  const R ones = a.pick(1 - R{}, R{});
  int count = 0;
  for (int i = 0; i < int(sizeof(ones) / sizeof(ones[0])); ++i) count += int(ones[i]);
  return count;
}

/// The tail of a smeared interface decays into subnormal numbers, which many CPUs take a hundred times as long over.
/// While this lives, the thread treats them as zero.
class FlushToZero {
 public:
#ifdef SHOCKMIX_X86
  FlushToZero() { _mm_setcsr(before_ | 0x8040U); }
  ~FlushToZero() { _mm_setcsr(before_); }

 private:
  unsigned before_ = _mm_getcsr();
#else
  FlushToZero() {}  // NOLINT: with a constructor, a kernel's unused FlushToZero draws no warning
#endif
};

}  // namespace simd

template <class Real> struct Pack {
  using Register = typename simd::Register<Real>::Type;
  using Mask = simd::Mask<Register>;
  Register lanes;

  Pack() = default;
  /// Written out, so that structs of packs are copied register by register, and never as blocks of memory.
  SHOCKMIX_INLINE Pack(const Pack& other) : lanes(other.lanes) {}
  SHOCKMIX_INLINE Pack& operator=(const Pack& other) {
    lanes = other.lanes;
    return *this;
  }
  SHOCKMIX_INLINE Pack(Register all) : lanes(all) {}
  /// The same number in every lane. Subtracting zero broadcasts, and costs nothing.
  SHOCKMIX_INLINE Pack(double x) : lanes(Real(x) - Register{}) {}

  SHOCKMIX_INLINE friend Pack operator+(Pack a, Pack b) { return a.lanes + b.lanes; }
  SHOCKMIX_INLINE friend Pack operator-(Pack a, Pack b) { return a.lanes - b.lanes; }
  SHOCKMIX_INLINE friend Pack operator*(Pack a, Pack b) { return a.lanes * b.lanes; }
  SHOCKMIX_INLINE friend Pack operator/(Pack a, Pack b) { return a.lanes / b.lanes; }
  SHOCKMIX_INLINE friend Pack operator-(Pack a) { return -a.lanes; }
  SHOCKMIX_INLINE Pack& operator+=(Pack b) { return *this = *this + b; }
  SHOCKMIX_INLINE Pack& operator-=(Pack b) { return *this = *this - b; }
  SHOCKMIX_INLINE Pack& operator*=(Pack b) { return *this = *this * b; }

  SHOCKMIX_INLINE friend Mask operator<(Pack a, Pack b) { return Mask::less(a.lanes, b.lanes); }
  SHOCKMIX_INLINE friend Mask operator<=(Pack a, Pack b) { return Mask::at_most(a.lanes, b.lanes); }
  SHOCKMIX_INLINE friend Mask operator>(Pack a, Pack b) { return b < a; }
  SHOCKMIX_INLINE friend Mask operator>=(Pack a, Pack b) { return b <= a; }
  SHOCKMIX_INLINE friend Mask operator==(Pack a, Pack b) { return Mask::equal(a.lanes, b.lanes); }

  SHOCKMIX_INLINE friend Pack select(Mask first, Pack a, Pack b) { return first.pick(a.lanes, b.lanes); }
  SHOCKMIX_INLINE friend Pack min(Pack a, Pack b) { return simd::min(a.lanes, b.lanes); }
  SHOCKMIX_INLINE friend Pack max(Pack a, Pack b) { return simd::max(a.lanes, b.lanes); }
  SHOCKMIX_INLINE friend Pack fma(Pack a, Pack b, Pack c) { return simd::fma(a.lanes, b.lanes, c.lanes); }
  SHOCKMIX_INLINE friend Pack sqrt(Pack x) { return simd::sqrt(x.lanes); }
  SHOCKMIX_INLINE friend Pack exp(Pack x) { return simd::exp(x.lanes); }
  SHOCKMIX_INLINE friend Pack log(Pack x) { return simd::log(x.lanes); }
  SHOCKMIX_INLINE friend Pack abs(Pack x) {
    using Bits = decltype(x.lanes < x.lanes);
    return reinterpret_cast<Register>(reinterpret_cast<Bits>(x.lanes) & ~reinterpret_cast<Bits>(-Register{}));
  }
};

template <class Real> struct ValueTraits<Pack<Real>> {
  using Scalar = Real;
  using Mask = typename Pack<Real>::Mask;
  static constexpr int width = SHOCKMIX_PACK_BYTES / sizeof(Real);
};

template <class Real> struct Memory<Pack<Real>> {
  using Register = typename Pack<Real>::Register;
  // Unlike memcpy, a store of this type cannot alias a kernel's integers and pointers, which then stay in registers.
  typedef Real Unaligned __attribute__((vector_size(SHOCKMIX_PACK_BYTES), aligned(sizeof(Real))));  // NOLINT

  SHOCKMIX_INLINE static Pack<Real> load(const Real* from) {
    return Register(*reinterpret_cast<const Unaligned*>(from));
  }
  SHOCKMIX_INLINE static void store(Real* to, Pack<Real> x) { *reinterpret_cast<Unaligned*>(to) = x.lanes; }
  SHOCKMIX_INLINE static void accumulate(double* sums, Pack<Real> x) {
    using Wide = Memory<Pack<double>>;
    if constexpr (std::is_same_v<Real, double>) store(sums, load(sums) + x);
    else Wide::store(sums, Wide::load(sums) + simd::sum_of_halves(x.lanes));
  }
  SHOCKMIX_INLINE static Real lane(Pack<Real> x, int lane) { return x.lanes[lane]; }
  SHOCKMIX_INLINE static Pack<Real> count_from(double first) {
    return Real(first) + simd::each_lane(Register{}, [](Real, int i) { return Real(i); });
  }
};

}  // namespace shockmix
