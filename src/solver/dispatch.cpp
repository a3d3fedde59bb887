// The dispatch point for models, methods and solvers. It sees only declarations: each recipe is compiled, with its
// kernels, in a file of src/recipes.
#include <algorithm>

#include "shockmix/riemann/fluxes/catalogue.hpp"
#include "solver/pairings.hpp"
#include "solver/recipes.hpp"

namespace shockmix {
namespace {

Recipe split_volume_fraction(const Problem& problem) {
  if (problem.scheme.single) return five_equation_float(problem);
  return takes_fast_path(problem.materials) ? five_equation_linear(problem) : five_equation_general(problem);
}

using Solvers = std::vector<std::string>;

/// Those for every model, and those of these kinds.
Solvers fluxes_for(std::initializer_list<Suits> kinds) {
  Solvers names;
  for (const FluxTraits& flux : Fluxes::traits()) {
    if (flux.suits == Suits::every_model || std::count(kinds.begin(), kinds.end(), flux.suits) > 0)
      names.emplace_back(flux.name);
  }
  return names;
}

std::vector<Pairing> list_pairings() {
  std::vector<Pairing> all;
  const auto add = [&](ModelKind model, Method method, Recipe (*recipe)(const Problem&), const Solvers& solvers) {
    for (const std::string& solver : solvers) all.push_back({model, method, solver, recipe});
  };
  add(ModelKind::volume_fraction, Method::split, split_volume_fraction, {"hllc"});
  add(ModelKind::volume_fraction, Method::runge_kutta, five_equation_runge_kutta,
      fluxes_for({Suits::partial_densities}));
  for (const Method method : {Method::split, Method::unsplit})
    add(ModelKind::mixture_van_der_waals, method, mixture_van_der_waals, {"two-shock", "roe"});
  for (const Method method : {Method::split, Method::unsplit})
    add(ModelKind::mixture_mie_gruneisen, method, mixture_mie_gruneisen, {"hllc", "roe"});
  add(ModelKind::mass_fraction, Method::runge_kutta, single_density,
      fluxes_for({Suits::one_density, Suits::ideal_gases}));
  add(ModelKind::gamma_transport, Method::runge_kutta, single_density, fluxes_for({Suits::one_density}));
  return all;
}

}  // namespace

const std::vector<Pairing>& pairings() {
  static const std::vector<Pairing> all = list_pairings();
  return all;
}

Recipe recipe_for(const Problem& problem) {
  for (const Pairing& pairing : pairings()) {
    if (pairing.model == problem.model && pairing.method == problem.scheme.method &&
        pairing.solver == problem.scheme.solver) {
      return pairing.recipe(problem);
    }
  }
  throw std::logic_error("this model, method and solver are not built together");
}

std::unique_ptr<Solver> make_solver(const Problem& problem) { return recipe_for(problem).make(problem); }

}  // namespace shockmix
