// The interface of a flux for the Runge-Kutta method. It is a struct with these members, listed in catalogue.hpp:
//
//     static constexpr FluxTraits traits;
//     template <class Model, class Cell>
//     static FaceFlux<Model> flux(const Model&, const Cell& left, const Cell& right);
//
// The cells come as from cons_to_prim(), with the squared sound speed in `c`: some fluxes need no root of it.
#pragma once

#include "shockmix/core/tolerance.hpp"
#include "shockmix/models/materials.hpp"

namespace shockmix {

/// The models for which a flux is offered.
enum class Suits {
  every_model,
  partial_densities,  ///< volume-fraction
  one_density,        ///< mass-fraction and gamma-transport
  ideal_gases,        ///< mass-fraction
};

/// Beside a liquid or a solid, a Riemann solver gets gentler slopes: see EulerStep::gentle_composition.
enum class Nature { diffusive, riemann_solver };

struct FluxTraits {
  const char* name;  ///< its `scheme.solver`
  Suits suits;
  Nature nature = Nature::diffusive;
};

template <class Model> struct FaceFlux {
  typename Model::State flux;
  typename Model::Value u;  ///< an advected fraction a also gains a times the divergence of this
};

/// The exact flux; for an advected fraction a, that is a u.
template <class Model, class Cell> SHOCKMIX_INLINE typename Model::State physical_flux(const Cell& cell) {
  typename Model::State flux = cell.velocity[0] * cell.q;
  flux[Model::momentum] += cell.p;
  flux[Model::energy] += cell.p * cell.velocity[0];
  return flux;
}

template <class Cell> SHOCKMIX_INLINE auto fastest_speed(const Cell& l, const Cell& r) {
  return max(abs(l.velocity[0]) + sqrt(l.c2), abs(r.velocity[0]) + sqrt(r.c2));
}

/// Measured against rho c^2, as the round-off in a liquid's pressure is in proportion to its stiffness.
template <class Model, class Cell> SHOCKMIX_INLINE auto same_pressure(const Cell& l, const Cell& r) {
  using V = typename Model::Value;
  const V bulk_modulus = max(Model::density(l.q) * l.c2, Model::density(r.q) * r.c2);
  return abs(r.p - l.p) <= V(Tolerance<V>::negligible_jump) * bulk_modulus;
}

/// The mean of the two exact fluxes, less half of `diffusion`. An advected fraction must diffuse at the energy's
/// rate, `alpha`, or a moving interface loses its pressure.
template <class Model, class Cell, class V = typename Model::Value>
SHOCKMIX_INLINE FaceFlux<Model> central(const Model& model, const Cell& l, const Cell& r,
                                        const typename Model::State& diffusion, V alpha) {
  FaceFlux<Model> t{V(0.5) * ((physical_flux<Model>(l) + physical_flux<Model>(r)) - diffusion),
                    V(0.5) * (l.velocity[0] + r.velocity[0])};
  for (int k = Model::fraction; k < Model::n_vars && model.advects_fractions(); ++k) {
    t.flux[k] = V(0.5) * (t.u * (l.q[k] + r.q[k]) - max(alpha, abs(t.u)) * (r.q[k] - l.q[k]));
  }
  return t;
}

/// Has conserved species ride on the mass flux, which keeps them in [0, 1] where the diffusion is not one number.
template <class Model, class Cell> SHOCKMIX_INLINE FaceFlux<Model> with_upwind_species(const Model& model,
                                                                                       const Cell& l, const Cell& r,
                                                                                       FaceFlux<Model> t) {
  for (int k = Model::fraction; k < Model::n_vars && !model.advects_fractions(); ++k) {
    t.flux[k] = t.flux[0] * select(t.flux[0] >= typename Model::Value(0), l.shares[k - Model::fraction],
                                   r.shares[k - Model::fraction]);
  }
  return t;
}

}  // namespace shockmix
