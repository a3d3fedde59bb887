#pragma once

#include "shockmix/eos/mie_gruneisen.hpp"

namespace shockmix {

/// This is the generalised van der Waals fluid of Shyue (1999), Eq. (5):
///
///     p = (gamma - 1)/(1 - b rho) (rho e - B + a rho^2) - (B + a rho^2).
///
/// In Mie-Grüneisen form it has g = (1 - b rho)/(gamma - 1), p_ref = -(B + a rho^2) and rho e_ref = B - a rho^2. Ideal,
/// stiffened and Noble-Abel gases are its special cases.
struct VanDerWaals {
  double G;        ///< 1/(gamma - 1)
  double a, b, B;  ///< attraction, covolume and p_inf

  static VanDerWaals with(double gamma, double a, double b, double B) { return {1 / (gamma - 1), a, b, B}; }
  static EosNames<VanDerWaals> names() {
    return {
        {"ideal", read_ideal}, {"stiffened", read_stiffened}, {"noble-abel", read_noble_abel}, {"van-der-waals", read}};
  }
  static VanDerWaals read_ideal(ConstantReader& in) { return with(in.above("gamma", 1), 0, 0, 0); }
  static VanDerWaals read_stiffened(ConstantReader& in) {
    VanDerWaals gas = read_ideal(in);
    gas.B = in.at_least("p_inf", 0);
    return gas;
  }
  static VanDerWaals read_noble_abel(ConstantReader& in) {
    VanDerWaals gas = read_ideal(in);
    gas.b = in.at_least("b", 0);
    return gas;
  }
  static VanDerWaals read(ConstantReader& in) {
    VanDerWaals gas = read_noble_abel(in);
    gas.a = in.at_least("a", 0);
    return gas;
  }

  double gamma() const { return 1 + 1 / G; }
  double max_density() const { return b > 0 ? 1 / b : infinity; }
  static double rest_density() { return 0; }

  template <class V> SHOCKMIX_INLINE MieGruneisen<V> reference(V rho) const {
    const V phi = V(-b * G), g = fma(phi, rho, V(G)), a_rho = V(a) * rho;
    const V p_ref = -fma(a_rho, rho, V(B)), slope = V(-2) * a_rho;
    return {g, g * p_ref, V(B) - a_rho * rho, phi, fma(slope, g, p_ref * phi), slope};
  }
};

}  // namespace shockmix
