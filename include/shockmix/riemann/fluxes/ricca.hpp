#pragma once

#include "shockmix/riemann/fluxes/rusanov.hpp"

namespace shockmix {

/// RICCA (Kolluru et al., Eq. (2.16)) diffuses at max(|u_L|, |u_R|), and adds the sound speed only where the pressure
/// jumps, so a contact stays sharp. The paper's mean sound speed lacks p_inf and needs a gamma at the face. The root of
/// the density-weighted mean of c^2 serves every material, and equals it for an ideal gas. Cells that
/// are torn apart get it too, even at one pressure.
struct Ricca {
  static constexpr FluxTraits traits{"ricca", Suits::every_model};

  template <class Model, class Cell>
  SHOCKMIX_INLINE static FaceFlux<Model> flux(const Model& model, const Cell& l, const Cell& r) {
    using V = typename Model::Value;
    const V rho_l = Model::density(l.q), rho_r = Model::density(r.q),
            sound = sqrt((rho_l * l.c2 + rho_r * r.c2) / (rho_l + rho_r));
    const V alpha =
        max(abs(l.velocity[0]), abs(r.velocity[0])) + select(same_pressure<Model>(l, r), tearing(l, r) * sound, sound);
    return central(model, l, r, alpha * (r.q - l.q), alpha);
  }
};

}  // namespace shockmix
