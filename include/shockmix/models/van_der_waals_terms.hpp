#pragma once

#include "shockmix/models/materials.hpp"

namespace shockmix {

/// The terms of Shyue (1999) are z = (phi rho, (1 + g) B, a rho^2 (g - 1), G, a), where B is p_inf, G = 1/(gamma - 1),
/// phi = b G and g = G - phi rho. The attraction term and a are separate unknowns: neither is ever recomputed from the
/// other. mixture.hpp explains the members.
template <class V, int N> struct VanDerWaalsTerms {
  static constexpr int count = 5;
  enum { covolume, p_inf, attraction, G, a };
  using Terms = Vec<V, count>;

  explicit VanDerWaalsTerms(const Materials&) {}

  SHOCKMIX_INLINE static V g(const Terms& z) { return z[G] - z[covolume]; }
  SHOCKMIX_INLINE static V offset(const Terms& z) { return z[p_inf] + z[attraction]; }

  /// Returns (phi, B, a). The first two are z[covolume]/rho and z[p_inf]/(1 + g), from one division.
  SHOCKMIX_INLINE static Vec<V, 3> coefficients(const Materials&, V rho, const Terms& z, const Vec<V, N>&) {
    const V g_1 = V(1) + g(z), per_rho_g_1 = V(1) / (rho * g_1);
    return {z[covolume] * g_1 * per_rho_g_1, z[p_inf] * rho * per_rho_g_1, z[a]};
  }

  /// The slope of the p_inf term is -phi B, for which Eqs. (16b) and (33b) print +phi B. The attraction's slope is the
  /// secant of a r^2 (G - 1 - phi r) from r = rho to r = rho_after.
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
    return g(z) * (p + z[p_inf] / (1 + g(z)) + z[a] * rho * rho) / rho;
  }
};

}  // namespace shockmix
