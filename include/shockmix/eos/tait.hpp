#pragma once

#include "shockmix/eos/van_der_waals.hpp"

namespace shockmix {

/// This is the barotropic liquid p = (p0 + B)(rho/rho0)^gamma - B of Shyue (2006). That curve is one isentrope of a
/// stiffened gas, which stands in for the liquid wherever it shares a cell with another material.
struct Tait {
  VanDerWaals stiffened;
  double gamma, rho0, p0;

  /// A density that is given beside a pressure may be off the curve by this part.
  static constexpr double density_tolerance = 1e-3;

  static EosNames<Tait> names() { return {{"tait", read}}; }
  static Tait read(ConstantReader& in) {
    const double gamma = in.above("gamma", 1), B = in.at_least("B", 0), rho0 = in.above("rho0", 0);
    return {VanDerWaals::with(gamma, 0, 0, B), gamma, rho0, in.above("p0", -B)};
  }

  static double max_density() { return infinity; }
  double rest_density() const { return rho0; }
  template <class V> SHOCKMIX_INLINE MieGruneisen<V> reference(V rho) const { return stiffened.reference(rho); }

  /// The curve is rearranged to p0 + (p0 + B)((rho/rho0)^gamma - 1), which gives exactly p0 at rho0.
  template <class V> SHOCKMIX_INLINE V pressure(V rho) const {
    return fma(V(p0 + stiffened.B), power(rho / V(rho0), gamma) - V(1), V(p0));
  }
  SHOCKMIX_INLINE double density(double p) const {
    return rho0 * std::pow((p + stiffened.B) / (p0 + stiffened.B), 1 / gamma);
  }
};

}  // namespace shockmix
