#pragma once

#include "shockmix/eos/mie_gruneisen.hpp"

namespace shockmix {

/// The Jones-Wilkins-Lee equation of state is for detonation products. With v = rho0/rho and a constant G = 1/g,
///
///     p_ref = A exp(-R1 v) + B exp(-R2 v),
///     e_ref = A exp(-R1 v)/(R1 rho0) + B exp(-R2 v)/(R2 rho0) - e_offset.
///
/// The reference curve is an isentrope, so e_ref' = p_ref/rho^2.
struct Jwl {
  double rho0, A, B, R1, R2, g, e_offset;
  double energy_1, energy_2;  ///< 1/(R1 rho0) and 1/(R2 rho0)

  static EosNames<Jwl> names() { return {{"jwl", read}}; }
  static Jwl read(ConstantReader& in) {
    Jwl eos{};
    eos.rho0 = in.above("rho0", 0);
    eos.A = in.any("A");
    eos.B = in.any("B");
    eos.R1 = in.above("R1", 0);
    eos.R2 = in.above("R2", 0);
    eos.g = 1 / in.above("gruneisen", 0);
    eos.e_offset = in.any("e_offset", 0);
    eos.energy_1 = 1 / (eos.R1 * eos.rho0);
    eos.energy_2 = 1 / (eos.R2 * eos.rho0);
    return eos;
  }

  static double max_density() { return infinity; }
  double rest_density() const { return rho0; }

  template <class V> SHOCKMIX_INLINE MieGruneisen<V> reference(V rho) const {
    const V volume = V(1) / rho, v = V(rho0) * volume;
    // This bound on the exponent keeps exp() off its slow path and clear of underflow.
    constexpr double vanishing = is_single<V> ? -60 : -500;
    const V t1 = V(A) * exp(max(V(-R1) * v, V(vanishing))), t2 = V(B) * exp(max(V(-R2) * v, V(vanishing)));
    const V p_ref = t1 + t2, slope = fma(V(R1), t1, V(R2) * t2) * v * volume;
    const V e_ref = fma(V(energy_1), t1, fma(V(energy_2), t2, V(-e_offset)));
    return {V(g), V(g) * p_ref, rho * e_ref, V(0), V(g) * slope, fma(p_ref, volume, e_ref)};
  }
};

}  // namespace shockmix
