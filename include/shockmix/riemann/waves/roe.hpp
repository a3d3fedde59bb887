#pragma once

#include "shockmix/riemann/waves/star_waves.hpp"

namespace shockmix {

/// Holds a mixture model, linearised at the Roe average of two cells. That average weights each side by the root of its
/// density, and has c^2 = (H - k - p g' - offset')/g, as in Mixture::cons_to_prim().
///
/// It asks of a model what Mixture has for it: a cell's `root`, `H` and `coefficients`, the class of terms `Physics`,
/// the functions terms(), eos_energy(), kinetic_energy() and kinetic_change(), and the constants of its slip fix.
template <class Model> struct Linearisation {
  using V = typename Model::Value;
  using State = typename Model::State;
  using Cell = typename Model::WaveCell;
  using Physics = typename Model::Physics;

  typename Model::Velocity u;
  V p, H, k, c, rho, g;
  V per_g_c2;  ///< 1/(2 g c^2)
  V per_c;     ///< 1/(2 c)
  Vec<V, 3> slopes;

  SHOCKMIX_INLINE static Linearisation between(const Cell& l, const Cell& r) {
    const V per_sum = V(1) / (l.root + r.root), wl = l.root * per_sum, wr = r.root * per_sum;
    const auto mean = [&](const auto& a, const auto& b) SHOCKMIX_LAMBDA_INLINE { return wl * a + wr * b; };
    Linearisation at;
    at.u = mean(l.velocity, r.velocity);
    at.H = mean(l.H, r.H);
    // Swapped weights make the jump of g p exactly g dp + p dg. With the papers' mean, momentum and energy are not
    // conserved wherever g varies, and the star pressure is wrong on every grid.
    at.p = mean(r.p, l.p);
    at.k = V(0.5) * dot(at.u, at.u);
    if constexpr (Model::slips) {
      const auto tangential = [&](const Cell& cell) SHOCKMIX_LAMBDA_INLINE {
        return Model::kinetic_energy(cell.q, cell.velocity) / cell.q[0] - V(0.5) * square(cell.velocity[0]);
      };
      at.k = V(0.5) * square(at.u[0]) + mean(tangential(l), tangential(r));
    }
    at.rho = l.root * r.root;
    at.g = mean(Model::energy_per_pressure(l), Model::energy_per_pressure(r));
    at.slopes = Physics::slopes(mean(l.coefficients, r.coefficients), at.rho, at.rho, at.g);
    const V g_c2 = at.H - at.k - Model::eos_energy(at.p, at.slopes);
    at.per_g_c2 = V(0.5) / g_c2;
    at.c = sqrt(g_c2 / at.g);
    at.per_c = at.per_g_c2 * at.g * at.c;
    return at;
  }

  /// Returns the strengths of the waves at u - c and u + c along axis D in a change of state d. They are
  ///
  ///     (dp -+ rho c du)/(2 c^2),    Shyue (2001), Eq. (18),
  ///
  /// where g dp = d(rho E) - d(rho k) - p dg - d offset, and rho du = d(rho u) - u d rho.
  template <int D> SHOCKMIX_INLINE Vec<V, 2> strengths(const State& d) const {
    const V from_dp =
        (d[Model::energy] - Model::kinetic_change(d, u) - Model::eos_energy(p, Model::terms(d))) * per_g_c2;
    const V from_du = fma(-u[D], d[0], d[Model::momentum + D]) * per_c;
    return {from_dp - from_du, from_dp + from_du};
  }

  /// Returns the sum of those two waves' eigenvectors, (1, u -+ c, v, H -+ u c, slopes), with these strengths.
  template <int D> SHOCKMIX_INLINE typename Model::Acoustic acoustic(V minus, V plus) const {
    auto jump = filled<Model::Acoustic::size>(V(0));
    const V mass = minus + plus, impulse = c * (plus - minus);
    jump[0] = mass;
    for (int d = 0; d < Model::dim; ++d) jump[Model::momentum + d] = d == D ? fma(u[d], mass, impulse) : u[d] * mass;
    jump[Model::energy] = fma(H, mass, u[D] * impulse);
    for (int j = 0; j < 3; ++j) jump[Model::term + j] = slopes[j] * mass;
    if constexpr (Model::carries_normal_kinetic_energy) jump[Model::kinetic] = fma(k, mass, u[D] * impulse);
    else if constexpr (Model::slips) jump[Model::kinetic] = fma(V(-0.5) * u[0], u[0], k) * mass;
    return jump;
  }
};

/// This is Roe's solver for the mixture models (Shyue 1999, Sect. 3.2.2; 2001, Sect. 4), with an entropy fix. It asks
/// of a model what MixtureWaves and Linearisation do.
///
/// Its outer waves carry the momentum and the energy of the average state into both cells. A cell's velocity thus
/// answers rho~/rho times as fast as it would to its own sound waves, and its pressure g~/g times as fast. Where either
/// factor is large the cell overshoots: between water and air at rest, round-off grows tenfold in a step. So the
/// waves pass over into HLLC's, which give each side its own impedance, as the larger factor goes from `mild` to
/// `harsh`. Without that, a lone interface is unstable from a factor of about 1.9 at a Courant number of 0.9.
template <class Model> struct Roe : MixtureWaves<Model> {
  using V = typename Model::Value;
  using Cell = typename Model::WaveCell;
  using Outer = OuterWaves<Model>;
  static constexpr double mild = 1.4, harsh = 1.8;

  SHOCKMIX_INLINE static auto solve(const Model& model, const Cell& l, const Cell& r) {
    const auto at = Linearisation<Model>::between(l, r);
    const Vec<V, 2> a = at.template strengths<0>(r.q - l.q);
    Outer outer{{at.u[0] - at.c, at.u[0], at.u[0] + at.c},
                at.template acoustic<0>(a[0], V(0)),
                at.template acoustic<0>(V(0), a[1]),
                at.u,
                at.p};
    const V rho = min(l.q[0], r.q[0]), g = min(Model::energy_per_pressure(l), Model::energy_per_pressure(r));
    const auto unlike = at.rho > V(mild) * rho || at.g > V(mild) * g;
    if (SHOCKMIX_UNLIKELY(any(unlike))) {
      const V weight = (max(at.rho / rho, at.g / g) - V(mild)) * V(1 / (harsh - mild));
      const Outer hllc = MixtureHllc<Model>::outer_waves(l, r);
      outer = select<V>(unlike, select<V>(weight < V(1), blend(outer, hllc, weight, l, r), hllc), outer);
    }
    return MixtureWaves<Model>::template complete<true>(model, l, r, outer);
  }

 private:
  /// Returns the waves that lie `weight` of the way from a to b. What is averaged is the flux that each wave carries
  /// relative to the contact, so the result conserves as a and b do.
  SHOCKMIX_INLINE static Outer blend(const Outer& a, const Outer& b, V weight, const Cell& l, const Cell& r) {
    const auto mean = [&](const auto& x, const auto& y)
                          SHOCKMIX_LAMBDA_INLINE { return (V(1) - weight) * x + weight * y; };
    const Vec<V, 3> s = mean(a.speed, b.speed);
    const auto wave = [&](int k, const auto& x, const auto& y) SHOCKMIX_LAMBDA_INLINE {
      return (V(1) / (s[k] - s[1])) * mean((a.speed[k] - a.speed[1]) * x, (b.speed[k] - b.speed[1]) * y);
    };
    Outer outer{s, wave(0, a.left, b.left), wave(2, a.right, b.right), mean(a.u, b.u), mean(a.p, b.p)};
    // A contact carries only the normal momentum of its mass, so the outer waves take over the flux of any other.
    const auto rest = fma(V(-1), outer.left + outer.right, r.q - l.q);
    const V momentum = s[1] * fma(-s[1], rest[0], rest[Model::momentum]) / (s[0] - s[2]);
    outer.left[Model::momentum] += momentum;
    outer.right[Model::momentum] -= momentum;
    return outer;
  }
};

}  // namespace shockmix
