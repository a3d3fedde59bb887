// These vectors have a fixed size, and let formulas on whole states read as they do on paper.
#pragma once

#include "shockmix/core/math.hpp"

namespace shockmix {

template <class T, int N> struct Vec {
  static constexpr int size = N;
  T at[N];

  SHOCKMIX_INLINE constexpr T& operator[](int k) { return at[k]; }
  SHOCKMIX_INLINE constexpr const T& operator[](int k) const { return at[k]; }
};

/// Returns the vector (f(0), ..., f(N - 1)). Host code may give it a host's function.
SHOCKMIX_CALLS_HOST_TOO
template <int N, class F> SHOCKMIX_INLINE auto make_vec(const F& f) {
  Vec<std::decay_t<decltype(f(0))>, N> x;
  SHOCKMIX_UNROLL
  for (int k = 0; k < N; ++k) x[k] = f(k);
  return x;
}

template <int N, class V> SHOCKMIX_INLINE Vec<V, N> filled(V value) {
  return make_vec<N>([&](int) { return value; });
}
/// Returns the first N components of x, with zeros after them where x is shorter.
template <int N, class V, int M> SHOCKMIX_INLINE Vec<V, N> resized(const Vec<V, M>& x) {
  return make_vec<N>([&](int k) { return k < M ? x[k] : V(0); });
}
template <class V, int N> SHOCKMIX_INLINE Vec<V, N> operator+(const Vec<V, N>& x, const Vec<V, N>& y) {
  return make_vec<N>([&](int k) { return x[k] + y[k]; });
}
template <class V, int N> SHOCKMIX_INLINE Vec<V, N> operator-(const Vec<V, N>& x, const Vec<V, N>& y) {
  return make_vec<N>([&](int k) { return x[k] - y[k]; });
}
template <class V, int N> SHOCKMIX_INLINE Vec<V, N> operator-(const Vec<V, N>& x) {
  return make_vec<N>([&](int k) { return -x[k]; });
}
template <class V, int N> SHOCKMIX_INLINE Vec<V, N> operator*(V a, const Vec<V, N>& x) {
  return make_vec<N>([&](int k) { return a * x[k]; });
}
/// Returns a x + y. A shorter x counts as ending in zeros.
template <class V, int M, int N> SHOCKMIX_INLINE Vec<V, N> fma(V a, const Vec<V, M>& x, const Vec<V, N>& y) {
  static_assert(M <= N);
  return make_vec<N>([&](int k) { return M == N || k < M ? fma(a, x[k], y[k]) : y[k]; });
}
template <class V, int N> SHOCKMIX_INLINE V dot(const Vec<V, N>& x, const Vec<V, N>& y) {
  V total = x[0] * y[0];
  SHOCKMIX_UNROLL
  for (int k = 1; k < N; ++k) total = fma(x[k], y[k], total);
  return total;
}

template <class V, int N> SHOCKMIX_INLINE V sum(const Vec<V, N>& x) {
  V total = x[0];
  SHOCKMIX_UNROLL
  for (int k = 1; k < N; ++k) total += x[k];
  return total;
}

/// A record is a struct made of values V and nothing else. Scratch memory and select() treat it as a row of them.
template <class V, class Record> inline constexpr int words_in = sizeof(Record) / sizeof(V);
template <class V, class Record> SHOCKMIX_INLINE V& word(Record& record, int k) {
  return reinterpret_cast<V*>(&record)[k];
}
template <class V, class Record> SHOCKMIX_INLINE const V& word(const Record& record, int k) {
  return reinterpret_cast<const V*>(&record)[k];
}

template <class V, class Record> SHOCKMIX_INLINE auto words_of(const Record& record) {
  return make_vec<words_in<V, Record>>([&](int k) { return word<V>(record, k); });
}
template <class Record, class V, int N> SHOCKMIX_INLINE Record from_words(const Vec<V, N>& words) {
  static_assert(N == words_in<V, Record>);
  Record record;
  SHOCKMIX_UNROLL
  for (int k = 0; k < N; ++k) word<V>(record, k) = words[k];
  return record;
}

/// Each lane gets all of a where `first` holds, and all of b elsewhere.
template <class V, class Record> SHOCKMIX_INLINE Record select(MaskOf<V> first, const Record& a, const Record& b) {
  Record chosen;
  SHOCKMIX_UNROLL
  for (int k = 0; k < words_in<V, Record>; ++k) word<V>(chosen, k) = select(first, word<V>(a, k), word<V>(b, k));
  return chosen;
}

/// Unlike x[axis], this leaves x in a GPU's registers.
template <class T> SHOCKMIX_INLINE T component(const Vec<T, 3>& x, int axis) {
  return axis == 0 ? x[0] : axis == 1 ? x[1] : x[2];
}

/// Exchanges component 0 of a state's momentum, or of any vector that starts at `first`, with component `axis`.
template <class T> SHOCKMIX_INLINE T rotated(T x, int first, int axis) {
  const auto normal = x[first];
  x[first] = x[first + axis];
  x[first + axis] = normal;
  return x;
}

using Point = Vec<double, 3>;
using Int3 = Vec<int, 3>;

}  // namespace shockmix
