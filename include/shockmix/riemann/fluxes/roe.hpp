#pragma once

#include "shockmix/riemann/fluxes/flux.hpp"

namespace shockmix {

/// Roe's flux has the diffusion D = |A| dq, with the matrix of Kolluru et al., Eq. (2.24). It is written here as the
/// contact's diffusion plus the acoustic waves' excess, all at Roe's average:
///
///     D = |u| dq + sum over -+ of (|u -+ c| - |u|) b r,
///     b = (dp -+ rho c du)/(2 c^2),    r = (1, u -+ c, v, H -+ u c).
///
/// That form needs no derivative of pressure by composition, and so takes any number of materials. As in the paper, it
/// has no entropy fix.
struct RoeFlux {
  static constexpr FluxTraits traits{"roe", Suits::one_density, Nature::riemann_solver};

  template <class Model, class Cell>
  SHOCKMIX_INLINE static FaceFlux<Model> flux(const Model& model, const Cell& l, const Cell& r) {
    using V = typename Model::Value;
    const V root_l = sqrt(l.q[0]), root_r = sqrt(r.q[0]);
    const V per_sum = V(1) / (root_l + root_r), wl = root_l * per_sum, wr = root_r * per_sum;
    const auto u = wl * l.velocity + wr * r.velocity;
    const V H = wl * ((l.q[Model::energy] + l.p) / l.q[0]) + wr * ((r.q[Model::energy] + r.p) / r.q[0]);
    const V c_squared = (H - V(0.5) * dot(u, u)) / model.G(wl * l.fractions + wr * r.fractions), c = sqrt(c_squared);
    const V dp = r.p - l.p, rho_c_du = root_l * root_r * c * (r.velocity[0] - l.velocity[0]),
            scale = V(0.5) / c_squared;
    const V minus = (abs(u[0] - c) - abs(u[0])) * ((dp - rho_c_du) * scale),
            plus = (abs(u[0] + c) - abs(u[0])) * ((dp + rho_c_du) * scale);

    const V mass = minus + plus, impulse = c * (plus - minus);
    auto diffusion = abs(u[0]) * (r.q - l.q);
    diffusion[0] += mass;
    for (int d = 0; d < Model::dim; ++d)
      diffusion[Model::momentum + d] += d == 0 ? fma(u[0], mass, impulse) : u[d] * mass;
    diffusion[Model::energy] += fma(H, mass, u[0] * impulse);
    return with_upwind_species(model, l, r, central(model, l, r, diffusion, abs(u[0])));
  }
};

}  // namespace shockmix
