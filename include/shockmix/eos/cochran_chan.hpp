#pragma once

#include "shockmix/eos/mie_gruneisen.hpp"

namespace shockmix {

/// The Cochran-Chan equation of state is for solids. With v = rho0/rho, and a constant G = 1/g, it has
///
///     p_ref = A v^-E1 - B v^-E2,
///     e_ref = A (v^(1 - E1) - 1)/((E1 - 1) rho0) - B (v^(1 - E2) - 1)/((E2 - 1) rho0) - e_offset.
///
/// The reference curve is an isentrope, so e_ref' = p_ref/rho^2. Both powers of v come from one logarithm.
struct CochranChan {
  double rho0, A, B, E1, E2, g, e_offset;
  double energy_1, energy_2;  ///< 1/((E1 - 1) rho0) and 1/((E2 - 1) rho0)

  static EosNames<CochranChan> names() { return {{"cochran-chan", read}}; }
  static CochranChan read(ConstantReader& in) {
    CochranChan eos{};
    eos.rho0 = in.above("rho0", 0);
    eos.A = in.any("A");
    eos.B = in.any("B");
    eos.E1 = in.other_than("E1", 1);
    eos.E2 = in.other_than("E2", 1);
    eos.g = 1 / in.above("gruneisen", 0);
    eos.e_offset = in.any("e_offset", 0);
    eos.energy_1 = 1 / ((eos.E1 - 1) * eos.rho0);
    eos.energy_2 = 1 / ((eos.E2 - 1) * eos.rho0);
    return eos;
  }

  static double max_density() { return infinity; }
  double rest_density() const { return rho0; }

  template <class V> SHOCKMIX_INLINE MieGruneisen<V> reference(V rho) const {
    const V volume = V(1) / rho, v = V(rho0) * volume, log_v = log(v);
    const V t1 = V(A) * exp(V(-E1) * log_v), t2 = V(B) * exp(V(-E2) * log_v);
    const V p_ref = t1 - t2, slope = (V(E1) * t1 - V(E2) * t2) * volume;
    const V e_ref = V(energy_1) * fma(t1, v, V(-A)) - V(energy_2) * fma(t2, v, V(-B)) - V(e_offset);
    return {V(g), V(g) * p_ref, rho * e_ref, V(0), V(g) * slope, fma(p_ref, volume, e_ref)};
  }
};

}  // namespace shockmix
