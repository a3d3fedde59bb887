#pragma once

#include "shockmix/riemann/fluxes/flux.hpp"

namespace shockmix {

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
