// THINC sharpens the five-equation model's contact (after Shyue and Xiao 2014, in a one-step form). An
// interface cell holds a tanh profile of each fraction, and a face passes what the flow sweeps off that profile.
// Only the strengths of fractions and masses change, so the rebuilt contact keeps pressure equilibrium.
#pragma once

#include "shockmix/core/tolerance.hpp"
#include "shockmix/core/vec.hpp"

namespace shockmix {

/// Beyond what Hllc asks of a model, this needs `Model::fractions(q)`, which returns every material's volume fraction.
/// `into` and `out` are the contact's strengths at the faces by which the flow enters and leaves the upwind cell.
template <class Model> struct Thinc {
  using V = typename Model::Value;
  using Contact = typename Model::Contact;

  /// Says whether some fraction runs the same way into the upwind cell and out of it.
  SHOCKMIX_INLINE static bool may_act(const Contact& into, const Contact& out) {
    V most = V(0);
    for (int k = Model::contact_fraction; k < Contact::size; ++k) most = max(most, into[k] * out[k]);
    return any(most > V(0));
  }

  /// Replaces the limited strengths of the correction flux wherever the upwind cell, with the state q, holds an
  /// interface. `speed` is the size of the contact's speed, and `star_density` is the density on its upwind side.
  SHOCKMIX_COLD static Contact sharpen(Contact limited, Contact into, Contact out, typename Model::State q, V speed,
                                       V star_density, V dt_dx) {
    constexpr double trace =
        Model::n_fractions == 1 ? Tolerance<V>::thinc_trace_of_remainder : Tolerance<V>::thinc_trace;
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
  /// Returns by how much the mean fraction in the `swept` part g of a cell exceeds the cell's own. With the fractions
  /// scaled to run from 0 in the cell behind to 1 in the cell ahead, and the steepness beta = 2.3,
  ///
  ///     C = into/(into + out)                               is the cell's own,
  ///     h = (exp(-2 beta C) - 1)/(exp(-2 beta) - 1)         is the profile's value at the face, and
  ///     H = -log(1 + h (exp(-2 beta g) - 1))/(2 beta g)     is its mean over the swept part.
  SHOCKMIX_NOINLINE static V excess(V into, V out, V swept, MaskOf<V> valid) {
    constexpr double two_beta = 4.6, full_height = -0.9899481642553664;  // exp(-2 beta) - 1
    const V C = select(valid, into / (into + out), V(0.5));
    const V two_beta_g = V(two_beta) * clamp(swept, V(Tolerance<V>::least_swept_part), V(1));
    const V h = (exp(V(-two_beta) * C) - V(1)) * V(1 / full_height);
    const V H = -log(fma(h, exp(-two_beta_g) - V(1), V(1))) / two_beta_g;
    return fma(into + out, H, -into);
  }
};

}  // namespace shockmix
