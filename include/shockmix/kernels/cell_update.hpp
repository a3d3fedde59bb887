// Wave propagation in one direction starts with a cell as its faces see it, and ends with the cell's new state,
//
//     Q_i - dt/dx (A+ dQ at i - 1/2  +  A- dQ at i + 1/2),
//
// where the fluctuations hold the correction fluxes too (LeVeque 1997).
//
// In a radial direction the fluctuations are weighted by face area and the cell's own flux enters as a source.
// Together they are a difference of area times flux, so mass and energy are conserved; the papers split the source
// off, which does not conserve them. Taking the source at the half step keeps second order.
#pragma once

#include "shockmix/mesh/metric.hpp"
#include "shockmix/models/cell.hpp"
#include "shockmix/models/materials.hpp"

namespace shockmix {

/// `MayBeRadial` is false in kernels whose direction never is.
template <class Model, bool MayBeRadial = (Model::dim < 3)> struct CellUpdate {
  using V = typename Model::Value;
  using State = typename Model::State;
  using Cell = typename Model::Cell;

  const Model& model;
  V dt;

  SHOCKMIX_INLINE typename Model::WaveCell enter(State q, const Metric<V>& metric) const {
    if (MayBeRadial && SHOCKMIX_UNLIKELY(metric.is_radial())) q = with_half_source(model, q, dt, metric);
    return with_sound_speed(model.cons_to_prim(q));
  }

  /// `apdq` comes from the face below the cell, and `amdq` from the face above it. The result is not yet relaxed.
  SHOCKMIX_INLINE State leave(const State& q, const State& apdq, const State& amdq, const Metric<V>& metric) const {
    if (MayBeRadial && SHOCKMIX_UNLIKELY(metric.is_radial())) return leave_radially(model, q, apdq, amdq, dt, metric);
    return fma(-metric.dt_dx(), apdq + amdq, q);
  }

 private:
  /// The geometric source is -u curvature times the loss of state per unit of div u.
  SHOCKMIX_INLINE static State with_source(const Model& model, const State& q, const Cell& cell, V dt_curvature) {
    return fma(-dt_curvature * cell.velocity[0], model.dilatation(cell), q);
  }

  SHOCKMIX_COLD static State with_half_source(const Model& model, State q, V dt, Metric<V> metric) {
    State half = with_source(model, q, model.cons_to_prim(q), V(0.5) * dt * metric.curvature());
    // No fallback could mend a cell that has lost its sound speed before its faces are solved.
    if constexpr (is_guarded<Model>) return select<V>(admissible(model.cons_to_prim(half)), half, q);
    else return half;
  }

  SHOCKMIX_COLD static State leave_radially(const Model& model, State q, State apdq, State amdq, V dt,
                                            Metric<V> metric) {
    const FaceAreas<V> faces = metric.faces();
    const Cell seen = model.cons_to_prim(with_half_source(model, q, dt, metric));
    State next = with_source(model, fma(-metric.dt_dx(), faces.inner * apdq + faces.outer * amdq, q), seen,
                             dt * faces.curvature);
    // The faces' pressures act at the half step, so the one that balances them on the cell's sides must too.
    const V midway = model.cons_to_prim(fma(V(-0.5) * metric.dt_dx(), apdq + amdq, seen.q)).p;
    next[Model::momentum] = fma(dt * faces.curvature, midway - seen.p, next[Model::momentum]);
    return next;
  }
};

}  // namespace shockmix
