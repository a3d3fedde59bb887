// High-resolution wave propagation at one face (LeVeque 1997; Shyue 2006, Sect. 3.2).
#pragma once

#include "shockmix/methods/limiter.hpp"
#include "shockmix/solvers/fan.hpp"

namespace shockmix {

/// What a face takes from the cells on its two sides, per unit of dt/dx.
template <class State> struct Push { State left, right; };

/// The second-order correction flux at the face `here`. `courant` is dt/dx.
template <class Solver, class Model, class Fan, class V>
SHOCKMIX_INLINE auto correction(const Model& model, const Fan& before, const Fan& here, const Fan& after, V courant,
                                Limiter limiter) {
  const auto limited = [&](V speed, const auto& behind, const auto& own, const auto& ahead) {
    const V weight = abs(speed) * mad(V(-0.5) * courant, abs(speed), V(0.5));
    return weight * limit(limiter, own, choose<V>(speed >= V(0), behind, ahead));
  };
  return Solver::combine(model, here, limited(here.speed[0], before.left, here.left, after.left),
                         limited(here.speed[1], before.contact, here.contact, after.contact),
                         limited(here.speed[2], before.right, here.right, after.right));
}

/// The fluctuations of a fan, with `flux` moved from the left cell to the right one.
/// The two sums run in mirrored order, so that a mirrored flow gives mirrored bits.
template <class Solver, class Model, class Fan, class State>
SHOCKMIX_INLINE Push<State> push(const Model& model, const Fan& fan, const State& flux) {
  const auto w = Solver::waves(model, fan);
  const auto rightward = fan.speed - w.leftward;
  return {mad(w.leftward[0], w.left, mad(w.leftward[1], w.contact, mad(w.leftward[2], w.right, flux))),
          mad(rightward[2], w.right, mad(rightward[1], w.contact, mad(rightward[0], w.left, -flux)))};
}

}  // namespace shockmix
