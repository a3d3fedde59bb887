#pragma once

#include "shockmix/core/tolerance.hpp"
#include "shockmix/riemann/waves/star_waves.hpp"

namespace shockmix {

/// The speeds of two shocks that meet at one pressure and velocity in van der Waals fluids: the shock-only solver of
/// Shyue (1999, Sect. 3.2.1). Its star states are those of StarWaves at these speeds.
struct HugoniotSpeeds {
  static constexpr bool needs_entropy_fix = true;

  /// One side's mass flux M as a function of the star pressure: M^2 = (rho c)^2 + (rho/g) ((G + 1/2) dp + dS), where
  /// dS is the attraction's part. This form has no 0/0 for a vanishing wave.
  template <class Model> struct Hugoniot {
    using V = typename Model::Value;
    using Physics = typename Model::Physics;
    V rho, p, a, phi, G, rho_per_g, acoustic, rise;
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
    SHOCKMIX_INLINE void move_to(V star, MaskOf<V> moving) {
      V squared = fma(rise, star - p, acoustic);
      if (any(moving && a > V(0))) {
        const V r = rho / max(V(1) - rho * (star - p) * per_M * per_M, V(Tolerance<V>::least_volume_ratio));
        const V attraction = a * rho * (r - rho) * (phi * (V(2) * rho + r) - G + V(1));
        squared = select(a > V(0), fma(rho_per_g, attraction, squared), squared);
      }
      M = select(moving, sqrt(max(squared, V(Tolerance<V>::least_mass_flux_squared) * acoustic)), M);
      per_M = V(1) / M;
    }
    SHOCKMIX_INLINE V velocity_change(V star) const { return (star - p) * per_M; }
    SHOCKMIX_INLINE V slope(V star) const { return per_M * fma(V(-0.5) * rise * (star - p), per_M * per_M, V(1)); }
  };

  template <class Model, class V = typename Model::Value>
  SHOCKMIX_NOINLINE static Vec<V, 2> of(const typename Model::WaveCell& l, const typename Model::WaveCell& r) {
    Hugoniot<Model> left(l), right(r);
    const V du = r.velocity[0] - l.velocity[0], stiffness = min(left.M * l.c, right.M * r.c);
    V star = ((r.p * left.M + l.p * right.M) - du * (left.M * right.M)) / (left.M + right.M);
    auto moving = max(abs(star - l.p), abs(star - r.p)) > V(Tolerance<V>::acoustic_jump) * stiffness;
    if (any(moving)) {
      // The mismatch in velocity is increasing and concave, so Newton's method closes in from below.
      const V vacuum = max(l.p - left.acoustic / left.rise, r.p - right.acoustic / right.rise);
      star = max(star, fma(V(0.01), stiffness, vacuum));
      for (int iteration = 0; iteration < 40 && any(moving); ++iteration) {
        left.move_to(star, moving);
        right.move_to(star, moving);
        const V step =
            (du + (left.velocity_change(star) + right.velocity_change(star))) / (left.slope(star) + right.slope(star));
        moving = moving && abs(step) > V(Tolerance<V>::star_pressure_step) * (stiffness + abs(star));
        star = max(star - step, fma(V(0.1), star - vacuum, vacuum));
      }
    }
    return {l.velocity[0] - left.M / left.rho, r.velocity[0] + right.M / right.rho};
  }
};

template <class Model> using TwoShock = StarWaves<Model, HugoniotSpeeds>;

}  // namespace shockmix
