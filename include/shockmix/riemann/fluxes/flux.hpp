// This file is the interface of a flux for the Runge-Kutta method, with the formulas that several fluxes use.
// check_flux() states the contract, and catalogue.hpp lists the fluxes.
#pragma once

#include "shockmix/core/tolerance.hpp"
#include "shockmix/models/model.hpp"

namespace shockmix {

/// Says for which models a flux is offered, and so what it may ask of them beyond check_runge_kutta_model().
///
/// - A flux for `every_model` asks nothing more.
/// - One for `partial_densities` is compiled where Model::has_partial_densities holds. It may use HllcStar, so the
///   model must pass check_acoustic_model().
/// - One for `one_density` or `ideal_gases` is compiled for all other models. It takes q[0] for the density, and may
///   use a cell's `fractions`, one for each material, and `model.G(fractions)`, which is their 1/(gamma - 1).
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

template <class Flux, class Model>
inline constexpr bool is_compiled_for = Flux::traits.suits == Suits::every_model ||
                                        (Flux::traits.suits ==
                                         Suits::partial_densities) == Model::has_partial_densities;

template <class Model> struct FaceFlux {
  typename Model::State flux;
  typename Model::Value u;  ///< an advected fraction a also gains a times the divergence of this
};

/// Checks a flux, and what it and the Runge-Kutta method ask of a model. A flux is a struct with two static members.
///
/// - `traits` is a constexpr FluxTraits.
/// - `flux(model, left, right)` is a template on the model and its Cell, and returns the FaceFlux between two cells.
///   They come with the square of the sound speed, `c2`, because some fluxes need no root of it.
template <class Flux, class Model> constexpr bool check_flux() {
  static_assert(check_runge_kutta_model<Model>());
  using namespace contract;
  using Cell = typename Model::Cell;

  static_assert(is<FluxTraits, decltype(Flux::traits)> && Flux::traits.name[0] != 0,
                "A flux's traits must be a constexpr FluxTraits with a name.");
  static_assert(is_compiled_for<Flux, Model>, "This flux does not suit this model: see Suits.");
  static_assert(is<FaceFlux<Model>, decltype(Flux::flux(some<Model>(), some<Cell>(), some<Cell>()))>,
                "A flux's flux(model, left, right) must return FaceFlux<Model>.");
  if constexpr (Flux::traits.suits == Suits::partial_densities) {
    static_assert(check_acoustic_model<Model>());
  } else if constexpr (Flux::traits.suits != Suits::every_model) {
    static_assert(
        Model::momentum == 1 && is<typename Model::Value, decltype(some<Model>().G(some<Cell>().fractions))>,
        "A model without partial densities must have one mass, and a G(cell.fractions) that returns a Value.");
  }
  return true;
}

/// Returns the exact flux, F = u q + (0, p, 0, p u). For an advected fraction a, that is a u.
template <class Model, class Cell> SHOCKMIX_INLINE typename Model::State physical_flux(const Cell& cell) {
  typename Model::State flux = cell.velocity[0] * cell.q;
  flux[Model::momentum] += cell.p;
  flux[Model::energy] += cell.p * cell.velocity[0];
  return flux;
}

template <class Cell> SHOCKMIX_INLINE auto fastest_speed(const Cell& l, const Cell& r) {
  return max(abs(l.velocity[0]) + sqrt(l.c2), abs(r.velocity[0]) + sqrt(r.c2));
}

/// The jump is measured against rho c^2, as the round-off in a liquid's pressure is in proportion to that.
template <class Model, class Cell> SHOCKMIX_INLINE auto same_pressure(const Cell& l, const Cell& r) {
  using V = typename Model::Value;
  const V bulk_modulus = max(Model::density(l.q) * l.c2, Model::density(r.q) * r.c2);
  return abs(r.p - l.p) <= V(Tolerance<V>::negligible_jump) * bulk_modulus;
}

/// Returns the central flux (F_L + F_R)/2 - D/2, where D is the `diffusion`: Kolluru et al., Eq. (2.13b). An advected
/// fraction a gets u (a_L + a_R)/2 - max(alpha, |u|)(a_R - a_L)/2, with the mean velocity u. It must diffuse at the
/// energy's rate, `alpha`, or a moving interface loses its pressure.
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

/// Gives each conserved species the mass flux times its upwind mass fraction. That keeps the fractions in [0, 1] where
/// the diffusion is not one number times the jump.
template <class Model, class Cell> SHOCKMIX_INLINE FaceFlux<Model> with_upwind_species(const Model& model,
                                                                                       const Cell& l, const Cell& r,
                                                                                       FaceFlux<Model> t) {
  for (int k = Model::fraction; k < Model::n_vars && !model.advects_fractions(); ++k) {
    t.flux[k] = t.flux[0] * select(t.flux[0] >= typename Model::Value(0), l.fractions[k - Model::fraction],
                                   r.fractions[k - Model::fraction]);
  }
  return t;
}

}  // namespace shockmix
