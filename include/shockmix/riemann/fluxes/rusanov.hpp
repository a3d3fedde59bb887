#pragma once

#include "shockmix/riemann/fluxes/flux.hpp"

namespace shockmix {

/// Returns a weight that rises from 0 to 1 as two cells part at a half to the whole of the slower sound speed. Such a
/// face opens a vacuum, in which a flux that lacks Rusanov's diffusion lets the gas thin out without end.
template <class Cell> SHOCKMIX_INLINE auto tearing(const Cell& l, const Cell& r) {
  using V = decltype(l.c2);
  const V parting = max(r.velocity[0] - l.velocity[0], V(0));
  return clamp((V(4) * square(parting) / min(l.c2, r.c2) - V(1)) * V(1.0 / 3), V(0), V(1));
}

/// In Rusanov's (1961) flux, every component diffuses at the fastest wave's speed, alpha:
///
///     F = (F_L + F_R)/2 - alpha (q_R - q_L)/2.
struct Rusanov {
  static constexpr FluxTraits traits{"rusanov", Suits::every_model};

  template <class Model, class Cell>
  SHOCKMIX_INLINE static FaceFlux<Model> flux(const Model& model, const Cell& l, const Cell& r) {
    const auto alpha = fastest_speed(l, r);
    return central(model, l, r, alpha * (r.q - l.q), alpha);
  }
};

}  // namespace shockmix
