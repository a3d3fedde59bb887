// The isobaric closure of the volume-fraction model (Allaire, Clerc and Kokh 2002), in two forms.
// Material k, with partial density m and volume fraction a, holds the internal energy
//
//     (xa a + xm m) p + (ea a + em m),
//
// where the four numbers belong to the tangent of its equation of state at its own density m/a.
#pragma once

#include "shockmix/models/medium.hpp"

namespace shockmix {

template <class V> struct Tangent {
  V xa, xm, ea, em;

  SHOCKMIX_INLINE static Tangent of(const Eos& eos, V rho) {
    const Reference<V> r = eos.reference(rho);
    const V em = r.psi - r.chi;
    return {r.g - rho * r.phi, r.phi, (r.W - r.P) - rho * em, em};
  }
};

/// The fast path, for one or two materials that are all is_linear(): the four numbers are constants, m/a is never
/// formed, and the last fraction need not be stored.
template <class V, int Materials> class LinearClosure {
 public:
  static constexpr int materials = Materials, stored_fractions = Materials - 1;
  template <class W> using With = LinearClosure<W, Materials>;
  struct Tangents {};

  explicit LinearClosure(const Medium& medium) {
    for (int k = 0; k < Materials; ++k) {
      const auto t = Tangent<double>::of(medium.eos[k], 0.0);
      tangents_[k] = {Real(t.xa), Real(t.xm), Real(t.ea), Real(t.em)};
    }
  }

  SHOCKMIX_INLINE Tangents tangents(const Medium&, const Vec<V, Materials>&, const Vec<V, Materials>&) const {
    return {};
  }
  SHOCKMIX_INLINE Tangent<V> tangent(const Tangents&, int k) const {
    return {V(tangents_[k].xa), V(tangents_[k].xm), V(tangents_[k].ea), V(tangents_[k].em)};
  }

 private:
  using Real = ScalarOf<V>;
  Vec<Tangent<Real>, Materials> tangents_;
};

/// Any equations of state. Every fraction is stored, so that a trace of material keeps its digits in m/a.
template <class V, int Materials> class GeneralClosure {
 public:
  static constexpr int materials = Materials, stored_fractions = Materials;
  template <class W> using With = GeneralClosure<W, Materials>;
  struct Tangents {
    Vec<Tangent<V>, Materials> of;
  };

  explicit GeneralClosure(const Medium& medium) {
    for (int k = 0; k < Materials; ++k) {
      absent_[k] = Tangent<double>::of(medium.eos[k], is_linear(medium.eos[k]) ? 0.0 : medium.typical_density[k]);
      constant_[k] = k >= medium.count || is_linear(medium.eos[k]);
      densest_[k] = medium.densest(k);
    }
  }

  SHOCKMIX_OUTLINE Tangents tangents(const Medium& medium, Vec<V, Materials> m, Vec<V, Materials> a) const {
    Tangents all;
    SHOCKMIX_KEEP_LOOP
    for (int k = 0; k < Materials; ++k) {
      const Tangent<V> absent = {V(absent_[k].xa), V(absent_[k].xm), V(absent_[k].ea), V(absent_[k].em)};
      all.of[k] = absent;
      const auto present = a[k] > V(trace) && m[k] > V(0);
      if (constant_[k] || !any(present)) continue;
      // Round-off can throw the density of a trace anywhere, so it is kept off the singularities.
      const V typical = V(medium.typical_density[k]);
      const V rho = clamp(select(present, m[k] / a[k], typical), V(1e-12) * typical, V(densest_[k]));
      all.of[k] = choose<V>(present, Tangent<V>::of(medium.eos[k], rho), absent);
    }
    return all;
  }
  SHOCKMIX_INLINE Tangent<V> tangent(const Tangents& all, int k) const { return all.of[k]; }

 private:
  static constexpr double trace = 1e-12;
  Vec<Tangent<double>, Materials> absent_;
  Vec<double, Materials> densest_;
  Vec<bool, Materials> constant_;
};

}  // namespace shockmix
