// This is the isobaric closure of the five-equation model (Allaire, Clerc and Kokh 2002), in two forms. At its own
// density r = m/a, a material with the partial density m and the volume fraction a has r e = xi(r) p + eta(r), where
// xi = g and eta = W - P in the terms of MieGruneisen. All materials are at one pressure, so
//
//     rho e = X p + Y,    X = sum a xi(m/a),    Y = sum a eta(m/a).
//
// The code writes a xi(m/a) as xa a + xm m, and a eta(m/a) as ea a + em m. The four coefficients are the partial
// derivatives by a and by m, so the same sums also give the sound speed, and the jumps of X and Y across a contact.
//
// In single precision, Y and the stored energy count from the offset sum ea a, over the materials whose ea is a
// constant.
#pragma once

#include "shockmix/core/tolerance.hpp"
#include "shockmix/models/materials.hpp"

namespace shockmix {

/// Holds one material's equation of state, linearized in a and m at its own density r. A prime is d/dr.
template <class V> struct LinearizedEos {
  V xa;  ///< xi - r xi', the derivative of X by a
  V xm;  ///< xi', the derivative of X by m
  V ea;  ///< eta - r eta', the derivative of Y by a
  V em;  ///< eta', the derivative of Y by m

  SHOCKMIX_INLINE static LinearizedEos of(const Eos& eos, V rho) {
    const MieGruneisen<V> r = eos.reference(rho);
    const V em = r.psi - r.chi;
    return {r.g - rho * r.phi, r.phi, (r.W - r.P) - rho * em, em};
  }

  /// These are the material's parts of the cell's X and Y.
  SHOCKMIX_INLINE V X(V m, V a) const { return fma(xm, m, xa * a); }
  SHOCKMIX_INLINE V Y(V m, V a) const { return fma(em, m, ea * a); }
};

/// A whole cell has rho e = X p + Y and rho c^2 X = (1 + Xa) p + Ya, where Xa = sum xa a and Ya = sum ea a. With
/// `OfJump`, a closure's add_up() takes jumps in the masses and fractions, and returns the jumps in these sums.
template <class V> struct EnergySums { V X, Y, Xa, Ya; };

/// This closure is the fast path, for one or two materials that are all is_linear(). The four coefficients are then
/// constants with em = 0, m/a is never formed, and the last fraction need not be stored.
template <class V, int N> class LinearClosure {
 public:
  static constexpr int n_materials = N, stored_fractions = N - 1;
  static constexpr bool all_linear = true;
  template <class W> using With = LinearClosure<W, N>;
  struct LinearizedMaterials {};

  explicit LinearClosure(const Materials& materials) {
    const auto first = LinearizedEos<double>::of(materials.eos[0], 0.0),
               last = LinearizedEos<double>::of(materials.eos[N - 1], 0.0);
    xm_ = {Real(first.xm), Real(last.xm)};
    xa_ = {Real(first.xa), Real(last.xa)};
    ea_ = {Real(first.ea), Real(last.ea)};
  }

  SHOCKMIX_INLINE LinearizedMaterials linearize(const Materials&, const Vec<V, N>&, const Vec<V, N>&) const {
    return {};
  }

  template <bool OfJump>
  SHOCKMIX_INLINE EnergySums<V> add_up(const LinearizedMaterials&, const Vec<V, N>& m, const Vec<V, N>& a) const {
    // The mean a f[0] + (1 - a) f[1] is written to be exact at a = 0 and at a = 1, so that a cell of one material has
    // the bits that the closure for that material alone gives.
    const auto by_volume = [&](const Vec<Real, 2>& f) SHOCKMIX_LAMBDA_INLINE {
      if constexpr (N == 1) return V(OfJump ? 0 : f[0]);
      else return fma(a[0], V(f[0]), OfJump ? -a[0] * V(f[1]) : fma(-a[0], V(f[1]), V(f[1])));
    };
    EnergySums<V> s;
    s.X = s.Xa = by_volume(xa_);
    s.Ya = by_volume(ea_);
    s.Y = is_single<V> ? V(0) : s.Ya;
    for (int k = 0; k < N; ++k) s.X = fma(V(xm_[k]), m[k], s.X);
    return s;
  }

  /// These are the energy's offset in a cell with these sums and fractions, and that for a cell full of one material.
  SHOCKMIX_INLINE static V offset(const EnergySums<V>& sums, const Vec<V, N>& /*a*/) { return sums.Ya; }
  SHOCKMIX_INLINE ScalarOf<V> offset_of(int k) const { return ea_[k]; }

  /// Returns each material's tangent, whatever the cell or the masses and volumes.
  template <class... Any> SHOCKMIX_INLINE Vec<LinearizedEos<V>, N> tangents(const Any&...) const {
    return make_vec<N>([&](int k) { return LinearizedEos<V>{V(xa_[k]), V(xm_[k]), V(ea_[k]), V(0)}; });
  }
  SHOCKMIX_INLINE static constexpr bool is_curved(int /*k*/) { return false; }

 private:
  using Real = ScalarOf<V>;
  Vec<Real, 2> xm_, xa_, ea_;  ///< for the first material and for the last
};

/// This closure takes any equations of state. It stores every fraction, so that a trace keeps its digits in m/a.
template <class V, int N> class GeneralClosure {
 public:
  static constexpr int n_materials = N, stored_fractions = N;
  static constexpr bool all_linear = false;
  template <class W> using With = GeneralClosure<W, N>;
  struct LinearizedMaterials {
    Vec<LinearizedEos<V>, N> of;
  };

  explicit GeneralClosure(const Materials& materials) {
    for (int k = 0; k < N; ++k) {
      const auto absent = LinearizedEos<double>::of(materials.eos[k],
                                                    is_straight(materials.eos[k]) ? 0.0 : materials.typical_density[k]);
      absent_[k] = {Real(absent.xa), Real(absent.xm), Real(absent.ea), Real(absent.em)};
      offset_[k] = is_straight(materials.eos[k]) ? absent_[k].ea : 0;
      constant_[k] = k >= materials.count || is_straight(materials.eos[k]);
      thinnest_[k] = Real(materials.thinnest_evaluated<V>(k));
      densest_[k] = Real(materials.densest_evaluated(k));
    }
  }

  SHOCKMIX_NOINLINE LinearizedMaterials linearize(const Materials& materials, Vec<V, N> m, Vec<V, N> a) const {
    LinearizedMaterials all;
    SHOCKMIX_NO_UNROLL
    for (int k = 0; k < N; ++k) {
      const LinearizedEos<V> absent = {V(absent_[k].xa), V(absent_[k].xm), V(absent_[k].ea), V(absent_[k].em)};
      all.of[k] = absent;
      const auto present = a[k] > V(Tolerance<V>::absent_fraction) && m[k] > V(materials.guards.least_mass);
      if (constant_[k] || !any(present)) continue;
      // Round-off can throw the density of a trace anywhere, so it is kept off the singularities.
      const V typical = V(materials.typical_density[k]);
      const V rho = clamp(select(present, m[k] / a[k], typical), V(thinnest_[k]), V(densest_[k]));
      all.of[k] = select<V>(present, LinearizedEos<V>::of(materials.eos[k], rho), absent);
    }
    return all;
  }

  template <bool OfJump>
  SHOCKMIX_INLINE EnergySums<V> add_up(const LinearizedMaterials& all, const Vec<V, N>& m, const Vec<V, N>& a) const {
    EnergySums<V> s;
    s.X = s.Xa = dot(make_vec<N>([&](int k) { return all.of[k].xa; }), a);
    s.Y = s.Ya = dot(make_vec<N>([&](int k) { return all.of[k].ea; }), a);
    if constexpr (is_single<V>) s.Y = dot(make_vec<N>([&](int k) { return all.of[k].ea - V(offset_[k]); }), a);
    for (int k = 0; k < N; ++k) {
      s.X = fma(all.of[k].xm, m[k], s.X);
      s.Y = fma(all.of[k].em, m[k], s.Y);
    }
    return s;
  }

  SHOCKMIX_INLINE V offset(const EnergySums<V>& /*sums*/, const Vec<V, N>& a) const {
    return dot(make_vec<N>([&](int k) { return V(offset_[k]); }), a);
  }
  SHOCKMIX_INLINE ScalarOf<V> offset_of(int k) const { return offset_[k]; }

  /// Returns each material's tangent in a cell, or at these masses and volumes.
  SHOCKMIX_INLINE static Vec<LinearizedEos<V>, N> tangents(const LinearizedMaterials& all) { return all.of; }
  SHOCKMIX_INLINE Vec<LinearizedEos<V>, N> tangents(const Materials& materials, const Vec<V, N>& m,
                                                    const Vec<V, N>& a) const {
    return linearize(materials, m, a).of;
  }

  /// Says whether material k's coefficients depend on its own density.
  SHOCKMIX_INLINE bool is_curved(int k) const { return !constant_[k]; }

 private:
  using Real = ScalarOf<V>;
  Vec<LinearizedEos<Real>, N> absent_;
  Vec<Real, N> offset_, thinnest_, densest_;
  Vec<bool, N> constant_;
};

}  // namespace shockmix
