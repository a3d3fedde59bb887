#pragma once

#include "shockmix/eos/mie_gruneisen.hpp"

namespace shockmix {

/// In this solid or liquid, shocks run at c0 + s u. The reference curve is its Hugoniot from (rho0, p0). With
/// v = rho0/rho and eta = 1 - v,
///
///     p_ref = p0 + rho0 c0^2 eta/(1 - s eta)^2,    p_ref' = c0^2 v^2 (1 + s eta)/(1 - s eta)^3,
///     e_ref = e_offset + (p_ref + p0) eta/(2 rho0),    G = gruneisen v^exponent.
///
/// The code writes both pressures in the speed c0/(1 - s eta) of the shock that reaches rho, and so divides only once
/// by 1 - s eta.
struct LinearShock {
  double rho0, c0, s, exponent, p0, e_offset;
  double g0;       ///< 1/gruneisen
  double volume0;  ///< 1/rho0

  static EosNames<LinearShock> names() { return {{"linear-shock", read}}; }
  static LinearShock read(ConstantReader& in) {
    LinearShock eos{};
    eos.rho0 = in.above("rho0", 0);
    eos.c0 = in.above("c0", 0);
    eos.s = in.at_least("s", 0);
    eos.g0 = 1 / in.above("gruneisen", 0);
    eos.exponent = in.any("gruneisen_exponent", 1);
    eos.p0 = in.any("p0", 0);
    eos.e_offset = in.any("e_offset", 0);
    eos.volume0 = 1 / eos.rho0;
    return eos;
  }

  double max_density() const { return s > 1 ? rho0 * s / (s - 1) : infinity; }
  double rest_density() const { return rho0; }

  /// Returns the temperature on the Hugoniot that starts at T0. With a constant cv it obeys (Walsh and Christian 1955)
  ///
  ///     dT/d eta = G T/v + c0^2 s eta^2/(cv (1 - s eta)^3),
  ///
  /// which is integrated by the classical Runge-Kutta method.
  SHOCKMIX_INLINE double hugoniot_temperature(double rho, double T0, double cv) const {
    constexpr int steps = 32;
    const double end = clamp(1 - rho0 / rho, -1.0, 0.99 / max(s, 1.0)), h = end / steps;
    const auto slope = [&](double eta, double T) {
      const double gap = 1 - s * eta;
      return (exponent == 1 ? 1 : power(1 - eta, exponent - 1)) * T / g0 + square(c0 * eta / gap) * s / (gap * cv);
    };
    double T = T0;
    SHOCKMIX_NO_UNROLL
    for (int n = 0; n < steps; ++n) {
      const double k1 = slope(n * h, T), k2 = slope((n + 0.5) * h, T + h / 2 * k1);
      const double k3 = slope((n + 0.5) * h, T + h / 2 * k2), k4 = slope((n + 1) * h, T + h * k3);
      T += h / 6 * (k1 + 2 * (k2 + k3) + k4);
    }
    return T;
  }

  template <class V> SHOCKMIX_INLINE MieGruneisen<V> reference(V rho) const {
    const V volume = V(1) / rho, eta = (rho - V(rho0)) * volume, v = V(1) - eta;
    const V speed = V(c0) / (V(1) - V(s) * eta), speed_2 = speed * speed;
    const V p_ref = fma(V(rho0) * eta, speed_2, V(p0));
    const V slope = v * v * fma(V(s), eta, V(1)) * speed_2 * speed * V(1 / c0);
    const V half_volume0 = V(0.5 * volume0), p_sum = p_ref + V(p0);
    const V e_ref = fma(p_sum * eta, half_volume0, V(e_offset));
    const V rho_e_slope = fma(slope * eta * rho, half_volume0, V(0.5) * p_sum * volume);
    const V compression = rho * V(volume0);
    const V g = V(g0) * (exponent == 1 ? compression : power(compression, exponent)), phi = V(exponent) * g * volume;
    return {g, g * p_ref, rho * e_ref, phi, fma(g, slope, phi * p_ref), e_ref + rho_e_slope};
  }
};

}  // namespace shockmix
