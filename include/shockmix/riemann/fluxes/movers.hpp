// The MOVERS fluxes of Kolluru et al. (Sect. 2.4) take their diffusion from the jump conditions.
#pragma once

#include "shockmix/riemann/fluxes/rusanov.hpp"

namespace shockmix {

/// Holds the jumps at a face in mass, momentum and energy, and the `floor` below which each is only round-off.
template <class Model> struct EulerJumps {
  using V = typename Model::Value;
  using Cell = typename Model::Cell;
  static constexpr int count = Model::fraction;

  typename Model::State dq, df;
  Vec<V, count> floor;
  V fastest, mean_speed, slowest;
  MaskOf<V> contact;

  SHOCKMIX_INLINE EulerJumps(const Cell& l, const Cell& r)
      : dq(r.q - l.q), df(physical_flux<Model>(r) - physical_flux<Model>(l)), fastest(fastest_speed(l, r)) {
    constexpr double negligible = Tolerance<V>::negligible_jump;
    const V ul = abs(l.velocity[0]), ur = abs(r.velocity[0]), rho = V(negligible) * max(l.q[0], r.q[0]);
    const V energy = V(negligible) * max(abs(l.q[Model::energy]), abs(r.q[Model::energy]));
    floor = make_vec<count>([&](int k) { return k == 0 ? rho : k == Model::energy ? energy : rho * fastest; });
    mean_speed = V(0.5) * (ul + ur);
    slowest = max(min(ul, abs(ul - sqrt(l.c2))), min(ur, abs(ur - sqrt(r.c2))));
    contact = same_pressure<Model>(l, r) && abs(r.velocity[0] - l.velocity[0]) <= V(negligible) * fastest;
  }

  /// Returns |dF/dU| for one component, held between the slowest and the fastest wave: Eqs. (2.14) and (2.15).
  SHOCKMIX_INLINE V speed(int k) const {
    const V jump = abs(dq[k]), flux = abs(df[k]);
    const V bounded = select(flux >= fastest * jump, fastest, max(flux / jump, slowest));
    return select(contact || (jump <= floor[k] && flux <= floor[k] * fastest), mean_speed, bounded);
  }
};

/// MOVERS-1 diffuses every component at one speed, the energy's.
///
/// Where the energy and its flux hardly jump but mass or momentum does, the paper's speed is a ratio of two tiny
/// numbers that acts on a large one, so the flux answers a change of the state with a gain that has no bound. Such a
/// face is nearly a contact, and its speed passes over into a contact's. That bounds the gain by about 1/`faint`.
struct Movers1 {
  static constexpr FluxTraits traits{"movers-1", Suits::one_density};
  /// The energy's relative jump counts in full from this part of the largest other one.
  static constexpr double faint = 0.03;

  template <class Model, class Cell>
  SHOCKMIX_INLINE static FaceFlux<Model> flux(const Model& model, const Cell& l, const Cell& r) {
    using V = typename Model::Value;
    constexpr int e = Model::energy;
    const EulerJumps<Model> jumps(l, r);
    // The floors give the components' sizes. Both sides are multiplied out, so that only the last step divides.
    V others = abs(jumps.dq[0]) * jumps.fastest;
    for (int k = Model::momentum; k < e; ++k) others = max(others, abs(jumps.dq[k]));
    const V needed = V(faint) * others * jumps.floor[e];
    const V found = max(abs(jumps.dq[e]) * jumps.fastest, abs(jumps.df[e])) * jumps.floor[0], own = jumps.speed(e);
    const V alpha = select(found < needed, fma(found / needed, own - jumps.mean_speed, jumps.mean_speed), own);
    return with_upwind_species(model, l, r, central(model, l, r, alpha * jumps.dq, alpha));
  }
};

/// MOVERS-n diffuses each component at its own speed.
struct MoversN {
  static constexpr FluxTraits traits{"movers-n", Suits::one_density};

  template <class Model, class Cell>
  SHOCKMIX_INLINE static FaceFlux<Model> flux(const Model& model, const Cell& l, const Cell& r) {
    const EulerJumps<Model> jumps(l, r);
    const auto diffusion = make_vec<Model::fraction>([&](int k) { return jumps.speed(k) * jumps.dq[k]; });
    return with_upwind_species(model, l, r,
                               central(model, l, r, resized<Model::n_vars>(diffusion), jumps.speed(Model::energy)));
  }
};

/// MOVERS+ needs no division by a jump. By Eq. (2.18), with the shock sensor Phi, it diffuses each component by
///
///     D = Phi sign(dU) |dF| + dU (|u_L| + |u_R|)/2.
///
/// The paper does not define its sensor. Phi = |dp|/(|p_L| + |p_R|) stays in [0, 1] under tension too. Between
/// cells that are torn apart, the flux passes over into Rusanov's.
struct MoversPlus {
  static constexpr FluxTraits traits{"movers-plus", Suits::one_density};

  template <class Model, class Cell>
  SHOCKMIX_INLINE static FaceFlux<Model> flux(const Model& model, const Cell& l, const Cell& r) {
    using V = typename Model::Value;
    const EulerJumps<Model> jumps(l, r);
    const V sensor = abs(r.p - l.p) / max(abs(l.p) + abs(r.p), V(smallest<V>));
    const V torn = tearing(l, r);
    const auto diffusion = make_vec<Model::fraction>([&](int k) {
      const V sign = select(abs(jumps.dq[k]) <= jumps.floor[k], V(0), select(jumps.dq[k] > V(0), V(1), V(-1)));
      const V own = fma(sensor * sign, abs(jumps.df[k]), jumps.mean_speed * jumps.dq[k]);
      return fma(torn, jumps.fastest * jumps.dq[k] - own, own);
    });
    const V paper = fma(sensor, jumps.mean_speed, jumps.mean_speed), alpha = fma(torn, jumps.fastest - paper, paper);
    return with_upwind_species(model, l, r, central(model, l, r, resized<Model::n_vars>(diffusion), alpha));
  }
};

}  // namespace shockmix
