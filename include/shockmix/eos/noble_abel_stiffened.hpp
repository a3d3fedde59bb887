#pragma once

#include "shockmix/eos/mie_gruneisen.hpp"

namespace shockmix {

/// This is the Noble-Abel stiffened gas of Le Métayer and Saurel (2016):
///
///     p = (gamma - 1)(e - q)/(1/rho - b) - gamma p_inf,    cv T = e - q - p_inf (1/rho - b).
///
/// Its reference curve is that of T = 0, so g = (1 - b rho)/(gamma - 1), p_ref = -p_inf and
/// rho e_ref = p_inf (1 - b rho) + q rho.
struct NobleAbelStiffened {
  double G;  ///< 1/(gamma - 1)
  double p_inf, b, q;

  static EosNames<NobleAbelStiffened> names() { return {{"noble-abel-stiffened", read}}; }
  static NobleAbelStiffened read(ConstantReader& in) {
    return {1 / (in.above("gamma", 1) - 1), in.at_least("p_inf", 0), in.at_least("b", 0), in.any("q", 0)};
  }

  double max_density() const { return b > 0 ? 1 / b : infinity; }
  static double rest_density() { return 0; }

  template <class V> SHOCKMIX_INLINE MieGruneisen<V> reference(V rho) const {
    const V phi = V(-b * G), g = fma(phi, rho, V(G)), psi = V(q - b * p_inf);
    return {g, V(-p_inf) * g, fma(psi, rho, V(p_inf)), phi, V(-p_inf) * phi, psi};
  }
};

}  // namespace shockmix
