#pragma once

#include "shockmix/riemann/fluxes/flux.hpp"
#include "shockmix/riemann/hllc_star.hpp"

namespace shockmix {

/// This is the HLLC flux of the five-equation model. With K the side that is upwind of the contact, it is
///
///     F = F_K + s (q*_K - q_K),    s = min(S_L, 0) or max(S_R, 0),
///
/// which holds the textbook's four cases. Fractions cross at the speed with which the masses do (Johnsen and Colonius
/// 2006), which is u_K + s (rho*_K/rho_K - 1). It asks of a model what HllcStar does.
struct HllcFlux {
  static constexpr FluxTraits traits{"hllc", Suits::partial_densities, Nature::riemann_solver};

  template <class Model, class Cell>
  SHOCKMIX_INLINE static FaceFlux<Model> flux(const Model&, const Cell& left, const Cell& right) {
    using V = typename Model::Value;
    const auto l = with_sound_speed(left), r = with_sound_speed(right);
    const HllcStar<Model> star(l, r);
    const auto from = [&](const typename Model::WaveCell& cell, const typename HllcStar<Model>::Side& side, V speed)
                          SHOCKMIX_LAMBDA_INLINE {
                            FaceFlux<Model> t{fma(speed, star.jump(cell, side), physical_flux<Model>(cell)),
                                              fma(speed, side.strain, cell.velocity[0])};
                            for (int k = Model::fraction; k < Model::n_vars; ++k) t.flux[k] = t.u * cell.q[k];
                            return t;
                          };
    return select<V>(star.u >= V(0), from(l, star.left, min(star.left.speed, V(0))),
                     from(r, star.right, max(star.right.speed, V(0))));
  }
};

}  // namespace shockmix
