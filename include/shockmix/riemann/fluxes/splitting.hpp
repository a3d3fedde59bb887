// A flux-vector splitting for ideal gases adds the left cell's rightward flux to the right cell's leftward flux.
#pragma once

#include "shockmix/riemann/fluxes/flux.hpp"

namespace shockmix {

/// Holds a cell's part of the fluxes of mass, normal momentum and energy, the last less the tangential kinetic energy.
template <class V> struct SplitPart { V mass, momentum, energy; };

/// `part(rho, u, c, gamma, z)` must return the SplitPart that moves in the direction z, which is 1 or -1.
template <class Model, class Cell, class Part>
SHOCKMIX_INLINE FaceFlux<Model> split_flux(const Model& model, const Cell& l, const Cell& r, const Part& part) {
  using V = typename Model::Value;
  const auto half = [&](const Cell& cell, V z) SHOCKMIX_LAMBDA_INLINE {
    const SplitPart<V> f = part(cell.q[0], cell.velocity[0], sqrt(cell.c2), V(1) + V(1) / model.G(cell.fractions), z);
    auto flux = (f.mass / cell.q[0]) * cell.q;
    flux[Model::momentum] = f.momentum;
    flux[Model::energy] = f.energy;
    for (int d = 1; d < Model::dim; ++d) flux[Model::energy] += V(0.5) * f.mass * square(cell.velocity[d]);
    return flux;
  };
  return {half(l, V(1)) + half(r, V(-1)), V(0)};
}

/// Steger and Warming (1981) keep the parts l1, l2 and l3 of the speeds u - c, u and u + c that have one sign:
///
///     F = rho/(2 gamma) (l1 (1, u - c, H - u c) + 2 (gamma - 1) l2 (1, u, u^2/2) + l3 (1, u + c, H + u c)).
///
/// The code pairs the two acoustic terms. Eq. (2.19) of Kolluru et al. misplaces a factor.
struct StegerWarming {
  static constexpr FluxTraits traits{"steger-warming", Suits::ideal_gases};

  template <class Model, class Cell>
  SHOCKMIX_INLINE static FaceFlux<Model> flux(const Model& model, const Cell& l, const Cell& r) {
    using V = typename Model::Value;
    return split_flux(model, l, r, [](V rho, V u, V c, V gamma, V z) SHOCKMIX_LAMBDA_INLINE {
      const V scale = V(0.5) * rho / gamma, H = c * c / (gamma - V(1)) + V(0.5) * u * u;
      const auto moving = [&](V speed) SHOCKMIX_LAMBDA_INLINE { return scale * z * max(z * speed, V(0)); };
      const V acoustic = moving(u - c) + moving(u + c), impulse = c * (moving(u + c) - moving(u - c));
      const V entropy = V(2) * (gamma - V(1)) * moving(u), mass = acoustic + entropy;
      return SplitPart<V>{mass, u * mass + impulse, H * acoustic + u * impulse + V(0.5) * u * u * entropy};
    });
  }
};

/// Van Leer (1982) splits a subsonic flux by the Mach number M. With w = (gamma - 1) u + 2 z c,
///
///     F = z rho c (M + z)^2/4 (1, w/gamma, w^2/(2 (gamma^2 - 1))).
///
/// Eqs. (2.21) and (2.22) of Kolluru et al. lack a 1/gamma, a sign and the supersonic branch.
struct VanLeer {
  static constexpr FluxTraits traits{"van-leer", Suits::ideal_gases};

  template <class Model, class Cell>
  SHOCKMIX_INLINE static FaceFlux<Model> flux(const Model& model, const Cell& l, const Cell& r) {
    using V = typename Model::Value;
    return split_flux(model, l, r, [](V rho, V u, V c, V gamma, V z) SHOCKMIX_LAMBDA_INLINE {
      const V mass = V(0.25) * z * rho * square(max(z * u + c, V(0))) / c, w = (gamma - V(1)) * u + V(2) * z * c;
      const SplitPart<V> subsonic{mass, mass * w / gamma, V(0.5) * mass * w * w / (gamma * gamma - V(1))};
      const SplitPart<V> whole{rho * u, rho * (u * u + c * c / gamma),
                               rho * u * (c * c / (gamma - V(1)) + V(0.5) * u * u)};
      return select<V>(z * u >= c, whole, subsonic);
    });
  }
};

}  // namespace shockmix
