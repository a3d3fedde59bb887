// THINC sharpening of the volume-fraction model's contact (after Shyue and Xiao 2014, in a one-step form). An
// interface cell holds a tanh profile of each fraction, and a face passes what the flow sweeps off that profile.
// Only the strengths of fractions and masses change, so the rebuilt contact keeps pressure equilibrium as before.
#pragma once

#include "shockmix/core/tolerance.hpp"
#include "shockmix/core/vec.hpp"

namespace shockmix {

template <class Model> struct Thinc {
  using V = typename Model::Value;
  using Contact = typename Model::Contact;

  /// Whether some fraction runs the same way into the upwind cell and out of it.
  SHOCKMIX_INLINE static bool may_act(const Contact& into, const Contact& out) {
    V most = V(0);
    for (int k = Model::contact_fraction; k < Contact::size; ++k) most = max(most, into[k] * out[k]);
    return any(most > V(0));
  }

  /// Replaces the limited strengths of the correction flux wherever the upwind cell, with the state q, holds an
  /// interface. `speed` is the size of the contact's, and `star_density` the density on its upwind side.
  SHOCKMIX_COLD static Contact sharpen(Contact limited, Contact into, Contact out, typename Model::State q, V speed,
                                       V star_density, V dt_dx) {
    constexpr double trace = Tolerance<V>::thinc_trace;
    const auto a = Model::fractions(q);
    const V compression = star_density / Model::density(q);
    for (int k = 0; k < Model::n_fractions; ++k) {
      const int slot = Model::contact_fraction + k;
      const auto inside = a[k] > V(trace) && a[k] < V(1 - trace) && into[slot] * out[slot] > V(0);
      if (!any(inside)) continue;
      const V da = speed * excess(into[slot], out[slot], dt_dx * speed * compression, inside);
      limited[slot] = select(inside, da, limited[slot]);
      limited[k] = select(inside, compression * q[k] / a[k] * da, limited[k]);
      if constexpr (Model::n_fractions == 1) limited[1] = select(inside, -compression * q[1] / a[1] * da, limited[1]);
    }
    return limited;
  }

 private:
  /// By how much the mean fraction in the share `swept` of a cell exceeds the cell's own.
  SHOCKMIX_NOINLINE static V excess(V into, V out, V swept, MaskOf<V> valid) {
    constexpr double two_beta = 4.6, full_height = -0.9899481642553664;  // exp(-2 beta) - 1
    const V share = select(valid, into / (into + out), V(0.5));
    const V depth = V(two_beta) * clamp(swept, V(Tolerance<V>::least_swept_part), V(1));
    const V at_face = (exp(V(-two_beta) * share) - V(1)) * V(1 / full_height);
    const V mean = -log(fma(at_face, exp(-depth) - V(1), V(1))) / depth;
    return fma(into + out, mean, -into);
  }
};

}  // namespace shockmix
