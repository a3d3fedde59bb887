#pragma once

#include "shockmix/models/materials.hpp"

namespace shockmix {

/// The terms of Shyue (1999): z = (phi rho, (1 + g) B, a rho^2 (g - 1), G, a), with G = 1/(gamma - 1), phi = b G and
/// g = G - phi rho. The attraction term and a are separate unknowns: neither is ever recomputed from the other.
template <class V, int N> struct VanDerWaalsTerms {
  static constexpr int count = 5;
  enum { covolume, stiffness, attraction, G, a };
  using Terms = Vec<V, count>;

  explicit VanDerWaalsTerms(const Materials&) {}

  SHOCKMIX_INLINE static V g(const Terms& z) { return z[G] - z[covolume]; }
  SHOCKMIX_INLINE static V offset(const Terms& z) { return z[stiffness] + z[attraction]; }

  /// (phi, B, a)
  SHOCKMIX_INLINE static Vec<V, 3> coefficients(const Materials&, V rho, const Terms& z, const Vec<V, N>&) {
    const V g_1 = V(1) + g(z), both = V(1) / (rho * g_1);
    return {z[covolume] * g_1 * both, z[stiffness] * rho * both, z[a]};
  }

  /// The paper prints +phi B for the stiffness. The attraction's slope is the secant of a r^2 (G - 1 - phi r).
  SHOCKMIX_INLINE static Vec<V, 3> slopes(const Vec<V, 3>& k, V rho, V rho_after, V g) {
    const V phi = k[0];
    return {phi, -phi * k[1], k[2] * fma(g - V(1), rho + rho_after, -phi * rho_after * rho_after)};
  }

  SHOCKMIX_INLINE static Terms of(const Eos& eos, V rho) {
    const VanDerWaals& gas = *eos.as<VanDerWaals>();
    const V phi_rho = gas.b * gas.G * rho, g = gas.G - phi_rho;
    return {phi_rho, (1 + g) * gas.B, gas.a * rho * rho * (g - 1), gas.G, gas.a};
  }

  SHOCKMIX_INLINE static Terms reset(const Materials&, V, const Terms& z, const Vec<V, N>&) { return z; }

  SHOCKMIX_INLINE static V thermal_energy(V rho, V p, const Terms& z) {
    return g(z) * (p + z[stiffness] / (1 + g(z)) + z[a] * rho * rho) / rho;
  }
};

}  // namespace shockmix
