// One SIMD register of numbers. Kernels on a CPU compute with these, so they are vectorised by construction, and may
// still branch or iterate on any() of a mask.
//
// Storage and arithmetic use the compiler's vector extension, and xsimd supplies what is particular to x86 or to 64-bit
// Arm. Other CPUs do that part lane by lane. Every operation but exp and log gives the bits of its scalar form in
// math.hpp, so an instruction is named directly wherever xsimd's function would not.
#pragma once

#include "shockmix/core/math.hpp"

// SHOCKMIX_XSIMD names xsimd's instruction set. SHOCKMIX_X86 names an intrinsic, and SHOCKMIX_LIBMVEC one of glibc's
// vector functions, of the register's width.
#if defined(__AVX512F__)
#define SHOCKMIX_PACK_BYTES 64
#define SHOCKMIX_XSIMD avx512f
#define SHOCKMIX_X86(name) _mm512_##name
#define SHOCKMIX_LIBMVEC(name) "_ZGVeN8v_" name
#define SHOCKMIX_LIBMVEC_SINGLE(name) "_ZGVeN16v_" name
#elif defined(__AVX2__)
#define SHOCKMIX_PACK_BYTES 32
#define SHOCKMIX_XSIMD avx2
#define SHOCKMIX_X86(name) _mm256_##name
#define SHOCKMIX_LIBMVEC(name) "_ZGVdN4v_" name
#define SHOCKMIX_LIBMVEC_SINGLE(name) "_ZGVdN8v_" name
#elif defined(__SSE2__)
#define SHOCKMIX_PACK_BYTES 16
#define SHOCKMIX_XSIMD sse2
#define SHOCKMIX_X86(name) _mm_##name
#define SHOCKMIX_LIBMVEC(name) "_ZGVbN2v_" name
#define SHOCKMIX_LIBMVEC_SINGLE(name) "_ZGVbN4v_" name
#elif defined(__aarch64__)
#define SHOCKMIX_PACK_BYTES 16
#define SHOCKMIX_XSIMD neon64
#else
#define SHOCKMIX_PACK_BYTES 16
#endif

#ifdef SHOCKMIX_XSIMD
// GCC 12 warns about the deliberately undefined registers inside its own intrinsics.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#ifdef SHOCKMIX_X86
#include <immintrin.h>
#endif
#include <xsimd/xsimd.hpp>
#pragma GCC diagnostic pop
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

#ifdef SHOCKMIX_XSIMD
template <class Real> using Batch = xsimd::batch<Real, xsimd::SHOCKMIX_XSIMD>;
SHOCKMIX_INLINE Batch<double> batch(Doubles x) { return {x}; }
SHOCKMIX_INLINE Batch<float> batch(Floats x) { return {x}; }

template <class R> SHOCKMIX_INLINE R sqrt(R x) { return xsimd::sqrt(batch(x)).data; }
#else
template <class R> SHOCKMIX_INLINE R sqrt(R x) {
  return each_lane(x, [](auto y, int) { return std::sqrt(y); });
}
#endif
#ifdef __aarch64__
/// In single precision on Arm, xsimd only refines an estimate of the root.
SHOCKMIX_INLINE Floats sqrt(Floats x) { return vsqrtq_f32(x); }
#endif

// What xsimd's min and max make of a NaN differs between its versions, and between instruction sets.
#ifdef SHOCKMIX_X86
SHOCKMIX_INLINE Doubles min(Doubles a, Doubles b) { return SHOCKMIX_X86(min_pd)(a, b); }
SHOCKMIX_INLINE Floats min(Floats a, Floats b) { return SHOCKMIX_X86(min_ps)(a, b); }
SHOCKMIX_INLINE Doubles max(Doubles a, Doubles b) { return SHOCKMIX_X86(max_pd)(a, b); }
SHOCKMIX_INLINE Floats max(Floats a, Floats b) { return SHOCKMIX_X86(max_ps)(a, b); }
#else
template <class R> SHOCKMIX_INLINE R min(R a, R b) { return a < b ? a : b; }
template <class R> SHOCKMIX_INLINE R max(R a, R b) { return a > b ? a : b; }
#endif

#if defined(SHOCKMIX_X86) && defined(__FMA__)
// With AVX-512, the fma of xsimd 8 rounds twice.
SHOCKMIX_INLINE Doubles fma(Doubles a, Doubles b, Doubles c) { return SHOCKMIX_X86(fmadd_pd)(a, b, c); }
SHOCKMIX_INLINE Floats fma(Floats a, Floats b, Floats c) { return SHOCKMIX_X86(fmadd_ps)(a, b, c); }
#elif defined(__aarch64__)
template <class R> SHOCKMIX_INLINE R fma(R a, R b, R c) { return xsimd::fma(batch(a), batch(b), batch(c)).data; }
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
#elif defined(__aarch64__)
// These are long, so a kernel calls them, as it does glibc's.
template <class R> SHOCKMIX_NOINLINE SHOCKMIX_FLATTEN R exp(R x) { return xsimd::exp(batch(x)).data; }
template <class R> SHOCKMIX_NOINLINE SHOCKMIX_FLATTEN R log(R x) { return xsimd::log(batch(x)).data; }
#else
template <class R> SHOCKMIX_INLINE R exp(R x) {
  return each_lane(x, [](auto y, int) { return std::exp(y); });
}
template <class R> SHOCKMIX_INLINE R log(R x) {
  return each_lane(x, [](auto y, int) { return std::log(y); });
}
#endif

/// Adds the upper half of the lanes to the lower half, in double precision.
SHOCKMIX_INLINE Doubles sum_of_halves(Floats x) {
  using Widened = double __attribute__((vector_size(2 * SHOCKMIX_PACK_BYTES)));
  const Widened wide = __builtin_convertvector(x, Widened);
  Doubles halves[2];
  __builtin_memcpy(halves, &wide, sizeof(wide));
  return halves[0] + halves[1];
}

#if defined(__AVX512F__)
/// A truth value for each lane, as one bit each.
template <class R> struct Mask {
  using Truths = typename decltype(batch(R{}))::batch_bool_type;
  using Bits = typename Truths::register_type;
  Bits bits;

  SHOCKMIX_INLINE static Mask less(R a, R b) { return {(batch(a) < batch(b)).data}; }
  SHOCKMIX_INLINE static Mask at_most(R a, R b) { return {(batch(a) <= batch(b)).data}; }
  SHOCKMIX_INLINE static Mask equal(R a, R b) { return {(batch(a) == batch(b)).data}; }
  SHOCKMIX_INLINE R pick(R a, R b) const { return xsimd::select(Truths(bits), batch(a), batch(b)).data; }
  SHOCKMIX_INLINE bool some() const { return bits != 0; }
};
#else
/// A truth value for each lane, as all ones or all zeros. With xsimd's masks, GCC 12 would compare once more before
/// each selection.
template <class R> struct Mask {
  using Bits = decltype(R{} < R{});
  Bits bits;

  SHOCKMIX_INLINE static Mask less(R a, R b) { return {a < b}; }
  SHOCKMIX_INLINE static Mask at_most(R a, R b) { return {a <= b}; }
  SHOCKMIX_INLINE static Mask equal(R a, R b) { return {a == b}; }
  SHOCKMIX_INLINE R pick(R a, R b) const { return bits ? a : b; }
  SHOCKMIX_INLINE bool some() const {
#ifdef SHOCKMIX_XSIMD
    using Truths = Batch<float>::batch_bool_type;
    return xsimd::any(Truths(reinterpret_cast<Truths::register_type>(bits)));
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
#elif defined(__aarch64__)
  FlushToZero() {
    asm volatile("mrs %0, fpcr" : "=r"(before_));
    set_control(before_ | flush_bit);
  }
  ~FlushToZero() { set_control(before_); }

 private:
  static constexpr std::uint64_t flush_bit = 1U << 24U;  ///< FPCR.FZ flushes both arguments and results.
  static void set_control(std::uint64_t bits) { asm volatile("msr fpcr, %0" : : "r"(bits) : "memory"); }

  std::uint64_t before_;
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
