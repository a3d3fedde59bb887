#pragma once

#include "shockmix/core/tolerance.hpp"
#include "shockmix/riemann/waves/star_waves.hpp"

namespace shockmix {

/// Gives the speeds of two shocks that meet at one pressure and velocity in van der Waals fluids. This is the
/// shock-only solver of Shyue (1999, Sect. 3.2.1), whose star states are those of StarWaves at these speeds.
///
/// Beyond what MixtureWaves asks, the model must be a Mixture of VanDerWaalsTerms, since this reads phi, G and a.
struct HugoniotSpeeds {
  static constexpr bool needs_entropy_fix = true;

  /// Holds one side's mass flux M as a function of the star pressure p*. The textbook's M^2 = (p* - p)/(1/rho - 1/rho*)
  /// is 0/0 for a vanishing wave, so the Hugoniot relation is used to rewrite it as
  ///
  ///     M^2 = (rho c)^2 + (rho/g) ((G + 1/2)(p* - p) + S(rho*) - S(rho)),    S(r) = a rho r (phi (rho + r) - G + 1).
  template <class Model> struct Hugoniot {
    using V = typename Model::Value;
    using Physics = typename Model::Physics;
    V rho, p, a, phi, G, rho_per_g;
    V acoustic;  ///< (rho c)^2
    V rise;      ///< (rho/g)(G + 1/2), the growth of M^2 with p*
    V M, per_M;

    SHOCKMIX_INLINE explicit Hugoniot(const typename Model::WaveCell& cell)
        : rho(cell.q[0]),
          p(cell.p),
          a(cell.coefficients[2]),
          phi(cell.coefficients[0]),
          G(cell.q[Model::term + Physics::G]),
          rho_per_g(rho / Physics::g(Model::terms(cell.q))),
          acoustic(square(rho * cell.c)),
          rise(rho_per_g * (G + V(0.5))),
          M(rho * cell.c),
          per_M(V(0)) {}

    /// The attraction is taken at the density that the last M gives, and so converges along with the pressure.
    SHOCKMIX_INLINE void move_to(V p_star, MaskOf<V> moving) {
      V squared = fma(rise, p_star - p, acoustic);
      if (any(moving && a > V(0))) {
        const V r = rho / max(V(1) - rho * (p_star - p) * per_M * per_M, V(Tolerance<V>::least_volume_ratio));
        const V attraction = a * rho * (r - rho) * (phi * (V(2) * rho + r) - G + V(1));
        squared = select(a > V(0), fma(rho_per_g, attraction, squared), squared);
      }
      M = select(moving, sqrt(max(squared, V(Tolerance<V>::least_mass_flux_squared) * acoustic)), M);
      per_M = V(1) / M;
    }
    SHOCKMIX_INLINE V velocity_change(V p_star) const { return (p_star - p) * per_M; }
    /// Returns the derivative of velocity_change() by the star pressure, with the attraction held fixed.
    SHOCKMIX_INLINE V slope(V p_star) const { return per_M * fma(V(-0.5) * rise * (p_star - p), per_M * per_M, V(1)); }
  };

  /// Solves u_R - u_L + (p* - p_L)/M_L + (p* - p_R)/M_R = 0, from the acoustic estimate that has M = rho c.
  template <class Model, class V = typename Model::Value>
  SHOCKMIX_NOINLINE static Vec<V, 2> of(const typename Model::WaveCell& l, const typename Model::WaveCell& r) {
    Hugoniot<Model> left(l), right(r);
    const V du = r.velocity[0] - l.velocity[0], bulk_modulus = min(left.M * l.c, right.M * r.c);
    V p_star = ((r.p * left.M + l.p * right.M) - du * (left.M * right.M)) / (left.M + right.M);
    auto moving = max(abs(p_star - l.p), abs(p_star - r.p)) > V(Tolerance<V>::acoustic_jump) * bulk_modulus;
    if (any(moving)) {
      // The mismatch in velocity is increasing and concave, so Newton's method closes in from below. Its steps are
      // kept above the pressure `vacuum`, at which one side's M vanishes.
      const V vacuum = max(l.p - left.acoustic / left.rise, r.p - right.acoustic / right.rise);
      p_star = max(p_star, fma(V(0.01), bulk_modulus, vacuum));
      for (int iteration = 0; iteration < 40 && any(moving); ++iteration) {
        left.move_to(p_star, moving);
        right.move_to(p_star, moving);
        const V step = (du + (left.velocity_change(p_star) + right.velocity_change(p_star))) /
                       (left.slope(p_star) + right.slope(p_star));
        moving = moving && abs(step) > V(Tolerance<V>::star_pressure_step) * (bulk_modulus + abs(p_star));
        p_star = max(p_star - step, fma(V(0.1), p_star - vacuum, vacuum));
      }
    }
    return {l.velocity[0] - left.M / left.rho, r.velocity[0] + right.M / right.rho};
  }
};

template <class Model> using TwoShock = StarWaves<Model, HugoniotSpeeds>;

}  // namespace shockmix
