#pragma once

#include "shockmix/core/tolerance.hpp"
#include "shockmix/models/materials.hpp"

namespace shockmix {

/// The terms of Shyue (2001) are z = (g, P, W), as in MieGruneisen. mixture.hpp explains the members.
template <class V, int N> class MieGruneisenTerms {
 public:
  static constexpr int count = 3;
  using Terms = Vec<V, count>;
  using Fractions = Vec<V, N>;

  explicit MieGruneisenTerms(const Materials& materials) {
    for (int k = 0; k < N; ++k) densest_[k] = materials.densest(k);
  }

  SHOCKMIX_INLINE static V g(const Terms& z) { return z[0]; }
  SHOCKMIX_INLINE static V offset(const Terms& z) { return z[2] - z[1]; }

  /// Returns (phi, chi, psi). In a mixed cell every material counts as compressed by the same factor from its typical
  /// density. The paper averages the materials' constants instead, which works only within one family.
  SHOCKMIX_NOINLINE Vec<V, 3> coefficients(const Materials& materials, V rho, const Terms&, Fractions fraction) const {
    V typical = V(0);
    for (int k = 0; k < N; ++k) {
      const auto counts = fraction[k] > V(Tolerance<V>::absent_fraction);
      fraction[k] = select(counts, min(fraction[k], V(1)), V(0)) * V(materials.typical_density[k]);
      typical += fraction[k];
    }
    const V per_typical = V(1) / typical;
    Vec<V, 3> sum = filled<3>(V(0));
    SHOCKMIX_NO_UNROLL
    for (int k = 0; k < materials.count; ++k) {
      const auto present = fraction[k] > V(0) && rho > V(0);
      if (!any(present)) continue;
      const V own = V(materials.typical_density[k]) * select(present, rho * per_typical, V(1));
      const MieGruneisen<V> r = materials.eos[k].reference(min(own, V(densest_[k])));
      sum = fma(fraction[k] * per_typical, Vec<V, 3>{r.phi, r.chi, r.psi}, sum);
    }
    return sum;
  }

  SHOCKMIX_INLINE static Vec<V, 3> slopes(const Vec<V, 3>& coefficients, V, V, V) { return coefficients; }

  SHOCKMIX_INLINE static Terms of(const Eos& eos, V rho) {
    const MieGruneisen<V> r = eos.reference(rho);
    return {r.g, r.P, r.W};
  }

  /// The terms obey no conservation law, so a shock drives them off the equation of state by an amount that no
  /// refinement reduces. This puts pure cells back on it. A cell whose fraction an unsplit step has taken past 1 does
  /// not count as pure, because resetting it disturbs a moving interface.
  SHOCKMIX_NOINLINE Terms reset(const Materials& materials, V rho, Terms z, Fractions fraction) const {
    SHOCKMIX_NO_UNROLL
    for (int k = 0; k < materials.count; ++k) {
      const auto pure = abs(fraction[k] - V(1)) < V(Tolerance<V>::reset_impurity) && rho > V(0);
      if (!any(pure)) continue;
      z = select<V>(pure, of(materials.eos[k], select(pure, rho, V(materials.typical_density[k]))), z);
      z[0] = select(pure && rho > V(densest_[k]), V(0), z[0]);  // A cell past its limit is not admissible.
    }
    return z;
  }

  SHOCKMIX_INLINE static V thermal_energy(V rho, V p, const Terms& z) { return (z[0] * p - z[1]) / rho; }

 private:
  Vec<double, N> densest_;
};

}  // namespace shockmix
