// Gravity and surface tension both act as a jump in pressure, J = p*_R - p*_L, which the Riemann solver at a face holds
// up at its contact. The waves then carry the force J and its work J u*, so no source is added. Cells at rest whose
// pressures differ by J make no waves, and so stay at rest.
#pragma once

#include "shockmix/sources/gravity.hpp"
#include "shockmix/sources/surface_tension.hpp"

namespace shockmix {

/// These are the forces on the faces of one line of cells.
template <class Real> struct FaceForces {
  double gravity = 0;  ///< along the line
  SurfaceTension<Real> surface{};

  SHOCKMIX_INLINE bool act() const { return gravity != 0 || surface.sigma != 0; }

  /// Returns J at the face between two states. `metric` is that of the upper one.
  template <class Model, class State, class V>
  SHOCKMIX_INLINE V jump(const State& l, const State& r, const Metric<V>& metric) const {
    V J = V(0);
    if (SHOCKMIX_UNLIKELY(gravity != 0)) J = gravity_jump(gravity, Model::density(l), Model::density(r), metric);
    if constexpr (Model::has_partial_densities && Model::n_materials > 1) {
      if (SHOCKMIX_UNLIKELY(surface.sigma != 0))
        J += surface.template jump<Model::dim>(r[Model::fraction] - l[Model::fraction], metric.cell());
    }
    return J;
  }
};
template <class V> using ForcesOn = FaceForces<ScalarOf<V>>;

}  // namespace shockmix
