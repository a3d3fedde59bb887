#pragma once

#include "shockmix/solvers/hllc.hpp"

namespace shockmix {

/// HLLC waves whose contact can be sharpened by THINC (after Shyue and Xiao 2014, in a one-step form): an interface
/// cell holds a tanh profile of each fraction, and the face passes what the flow sweeps off that profile.
/// Only the strengths of fractions and masses change, so the rebuilt contact keeps pressure equilibrium as before.
template <class Model> struct Thinc {
  using V = typename Model::Value;
  using State = typename Model::State;
  using Plain = Hllc<Model>;
  using Contact = typename Model::Contact;
  using EachMaterial = typename Model::EachMaterial;
  static constexpr bool sharpens = true;

  /// The star state on the contact's upwind side.
  struct Upwind {
    EachMaterial mass, fraction;
    V compression;
  };
  struct Fan : Plain::Fan {
    Upwind upwind;
  };

  SHOCKMIX_INLINE static Fan solve(const Model& model, const typename Model::Cell& l, const typename Model::Cell& r) {
    Fan fan;
    static_cast<typename Plain::Fan&>(fan) = Plain::solve(model, l, r);
    const State q = choose<V>(fan.speed[1] >= V(0), l.q, r.q);
    const V compression = fan.basis.star.rho / Model::density(q);
    fan.upwind = {compression * resized<Model::materials>(q), Model::fractions(q), compression};
    return fan;
  }

  SHOCKMIX_INLINE static Push<State> push(const Model& model, const Fan& fan, const State& flux) { return Plain::push(model, fan, flux); }

  template <class... Strengths> SHOCKMIX_INLINE static State combine(const Model& model, const Fan& fan, const Strengths&... strengths) {
    return Plain::combine(model, fan, strengths...);
  }

  /// Replaces the limited strengths of the correction flux wherever the upwind cell holds an interface.
  SHOCKMIX_INLINE static Contact sharpen(const Fan& fan, const Contact& upwind_jump, Contact limited, V courant) {
    constexpr double trace = is_single<V> ? 1e-5 : 1e-8;
    for (int k = 0; k < Model::n_fractions; ++k) {
      const int slot = Model::contact_fraction + k;
      const V a = fan.upwind.fraction[k];
      const auto inside = a > V(trace) && a < V(1 - trace) && fan.contact[slot] * upwind_jump[slot] > V(0);
      if (!SHOCKMIX_RARELY(any(inside))) continue;
      const V speed = abs(fan.speed[1]);
      const V da = speed * excess(upwind_jump[slot], fan.contact[slot], courant * speed * fan.upwind.compression, inside);
      limited[slot] = select(inside, da, limited[slot]);
      limited[k] = select(inside, fan.upwind.mass[k] / a * da, limited[k]);
      if constexpr (Model::n_fractions < Model::materials) {
        limited[1] = select(inside, -fan.upwind.mass[1] / fan.upwind.fraction[1] * da, limited[1]);
      }
    }
    return limited;
  }

 private:
  /// By how much the mean fraction in the share `swept` of a cell exceeds the cell's own, given the jumps into the
  /// cell and out of it.
  SHOCKMIX_OUTLINE static V excess(V into, V out, V swept, MaskOf<V> valid) {
    constexpr double two_beta = 4.6, full_height = -0.9899481642553664;  // exp(-2 beta) - 1
    const V share = select(valid, into / (into + out), V(0.5));
    const V depth = V(two_beta) * clamp(swept, V(is_single<V> ? 1e-2 : 1e-5), V(1));  // a floor against 0/0
    const V at_face = (exp(V(-two_beta) * share) - V(1)) * V(1 / full_height);
    const V mean = -log(mad(at_face, exp(-depth) - V(1), V(1))) / depth;
    return mad(into + out, mean, -into);
  }
};

}  // namespace shockmix
