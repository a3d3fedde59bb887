// The two ends of a wave-propagation step in one direction: a cell as its faces see it, and its new state.
//
// In a radial direction the fluctuations are weighted by face area and the cell's own flux enters as a source.
// Together they are a difference of area times flux, so mass and energy are conserved; the papers split the source
// off, which does not conserve them. Taking the source at the half step keeps second order.
#pragma once

#include "shockmix/mesh/metric.hpp"

namespace shockmix {

/// `MayBeRadial` is false in kernels whose direction never is.
template <class Model, bool MayBeRadial = (Model::dim < 3)> struct CellUpdate {
  using V = typename Model::Value;
  using State = typename Model::State;
  using Cell = typename Model::Cell;

  const Model& model;
  V dt, dt_dx;

  SHOCKMIX_INLINE typename Model::WaveCell enter(State q, const Radius<V>& radius) const {
    if (MayBeRadial && SHOCKMIX_UNLIKELY(radius)) q = spread_half(model, q, dt, radius);
    return with_sound_speed(model.cons_to_prim(q));
  }

  /// `below` and `above` are the pushes of the cell's two faces. The result is not yet settled.
  SHOCKMIX_INLINE State leave(const State& q, const State& below, const State& above, const Radius<V>& radius) const {
    if (MayBeRadial && SHOCKMIX_UNLIKELY(radius)) return leave_shell(model, q, below, above, dt, dt_dx, radius);
    return fma(-dt_dx, below + above, q);
  }

 private:
  SHOCKMIX_INLINE static State spread(const Model& model, const State& q, const Cell& cell, V per_speed) {
    return fma(-per_speed * cell.velocity[0], model.dilatation(cell), q);
  }

  SHOCKMIX_COLD static State spread_half(const Model& model, State q, V dt, Radius<V> radius) {
    return spread(model, q, model.cons_to_prim(q), V(0.5) * dt * radius.spread());
  }

  SHOCKMIX_COLD static State leave_shell(const Model& model, State q, State below, State above, V dt, V dt_dx,
                                         Radius<V> radius) {
    const Shell<V> shell = radius.shell();
    const Cell seen = model.cons_to_prim(spread_half(model, q, dt, radius));
    State next = spread(model, fma(-dt_dx, shell.inner * below + shell.outer * above, q), seen, dt * shell.spread);
    // The faces' pressures act at the half step, so the one that balances them on the cell's sides must too.
    const V midway = model.cons_to_prim(fma(V(-0.5) * dt_dx, below + above, seen.q)).p;
    next[Model::momentum] = fma(dt * shell.spread, midway - seen.p, next[Model::momentum]);
    return next;
  }
};

}  // namespace shockmix
