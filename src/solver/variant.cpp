#include "solver/variant.hpp"

#include <algorithm>

#include "shockmix/riemann/fluxes/catalogue.hpp"
#include "solver/solver.hpp"

namespace shockmix {
namespace {

Words equations_of_state_but(const std::string& left_out = "") {
  Words names;
  for (const auto& entry : Eos::names()) {
    if (entry.name != left_out) names.emplace_back(entry.name);
  }
  return names;
}

/// Returns the fluxes that suit every model, and those of these kinds.
Words fluxes_for(std::initializer_list<Suits> kinds) {
  Words names;
  for (const FluxTraits& flux : Fluxes::traits()) {
    if (flux.suits == Suits::every_model || std::count(kinds.begin(), kinds.end(), flux.suits) > 0)
      names.emplace_back(flux.name);
  }
  return names;
}

std::vector<Variant> list_variants() {
  static const ModelEntry volume_fraction{"volume-fraction", equations_of_state_but(), Mixing::gamma_advected, true};
  static const ModelEntry van_der_waals{
      "mixture-van-der-waals", {"ideal", "stiffened", "noble-abel", "van-der-waals"}, Mixing::gamma_advected, false};
  // A Tait liquid has no energy for this model to carry.
  static const ModelEntry mie_gruneisen{"mixture-mie-gruneisen", equations_of_state_but("tait"), Mixing::gamma_advected,
                                        false};
  static const ModelEntry mass_fraction{"mass-fraction", {"ideal"}, Mixing::mass_fraction, true};
  static const ModelEntry gamma_transport{"gamma-transport", {"ideal", "stiffened"}, Mixing::gamma_advected, false};

  using F = Feature;
  const Features plane = {
      F::grid_2d,        F::refinement, F::inflow_in_y, F::driven_inflow, F::open_side,   F::shaped_ghosts_in_y,
      F::pressure_floor, F::patch_in_x, F::patch_in_y,  F::source,        F::moving_frame};
  const Features any_flat_grid = plane.with({F::grid_1d, F::grid_3d, F::shock_fix});
  const Features any_grid = any_flat_grid.with({F::radial});
  const Features any_materials = {F::many_materials, F::curved_eos, F::tait};
  const Features usual = any_grid.with(any_materials),
                 unsplit = plane.with(any_materials).with({F::radial, F::shock_fix, F::obstacle});
  const Features swept = usual.with({F::second_order_splitting, F::stretching, F::obstacle});
  const Features five_equation_sweeps = {F::gravity,
                                         F::viscosity,
                                         F::conduction,
                                         F::diffusivity,
                                         F::held_wall,
                                         F::surface_tension,
                                         F::second_order_splitting,
                                         F::fifth_order,
                                         F::stretching,
                                         F::obstacle};
  const Features slip_fixes = plane.with(any_materials).with({F::slip_fix_tangential, F::slip_fix_total});
  const Features fast_path = any_grid.with({F::tait}).with(five_equation_sweeps);
  const Features guarded = any_flat_grid.with({F::tait, F::safeguards, F::relaxation}).with(five_equation_sweeps);
  const Features for_interfaces = guarded.with({F::radial, F::thinc}), for_mixtures = guarded.with({F::wood});
  const Features single = {F::single_precision};

  const Method split = Method::split, runge_kutta = Method::runge_kutta;
  return {
      {&volume_fraction, split, {"hllc"}, fast_path.with({F::thinc}), five_equation_linear},
      {&volume_fraction, split, {"hllc"}, usual.with({F::thinc}).with(five_equation_sweeps), five_equation_general},
      {&volume_fraction, split, {"hllc"}, for_interfaces, guarded_linear},
      {&volume_fraction, split, {"hllc"}, for_interfaces.with(any_materials), guarded_general},
      {&volume_fraction, split, {"hllc"}, for_mixtures, guarded_linear},
      {&volume_fraction, split, {"hllc"}, for_mixtures.with(any_materials), guarded_general},
      {&volume_fraction, split, {"hllc"}, fast_path.with({F::thinc}).with(single), five_equation_float},
      {&volume_fraction, split, {"hllc"}, for_interfaces.with(single), guarded_linear_float},
      {&volume_fraction, split, {"hllc"}, for_interfaces.with(any_materials).with(single), guarded_general_float},
      {&volume_fraction, split, {"hllc"}, for_mixtures.with(single), guarded_linear_float},
      {&volume_fraction, split, {"hllc"}, for_mixtures.with(any_materials).with(single), guarded_general_float},
      {&volume_fraction, runge_kutta, fluxes_for({Suits::partial_densities}), usual, five_equation_runge_kutta},
      {&van_der_waals, split, {"two-shock", "roe"}, swept, mixture_van_der_waals},
      {&van_der_waals, split, {"two-shock", "roe"}, slip_fixes, mixture_van_der_waals},
      {&van_der_waals, Method::unsplit, {"two-shock", "roe"}, unsplit, mixture_van_der_waals},
      {&van_der_waals, Method::unsplit, {"two-shock", "roe"}, slip_fixes, mixture_van_der_waals},
      {&mie_gruneisen, split, {"hllc", "roe"}, swept, mixture_mie_gruneisen},
      {&mie_gruneisen, Method::unsplit, {"hllc", "roe"}, unsplit, mixture_mie_gruneisen},
      {&mass_fraction, runge_kutta, fluxes_for({Suits::one_density, Suits::ideal_gases}), usual, single_density},
      {&gamma_transport, runge_kutta, fluxes_for({Suits::one_density}), usual.with({F::conservative_form}),
       single_density},
  };
}

}  // namespace

const std::vector<Variant>& variants() {
  static const std::vector<Variant> table = list_variants();
  return table;
}

std::vector<Pairing> pairings() {
  std::vector<Pairing> found;
  for (const Variant& variant : variants()) {
    for (const std::string& solver : variant.solvers) {
      const auto is_same = [&](const Pairing& known) {
        return known.variant->model == variant.model && known.variant->method == variant.method &&
               known.solver == solver;
      };
      if (std::none_of(found.begin(), found.end(), is_same)) found.push_back({&variant, solver});
    }
  }
  return found;
}

Words model_names() {
  Words names;
  for (const Variant& variant : variants()) {
    if (!contains(names, variant.model->name)) names.push_back(variant.model->name);
  }
  return names;
}

const ModelEntry& model_entry(const std::string& name) {
  for (const Variant& variant : variants()) {
    if (variant.model->name == name) return *variant.model;
  }
  throw std::logic_error("there is no model " + name);
}

bool conserves_each_mass(const Problem& problem) {
  return model_entry(problem.model).has_material_masses || problem.materials.mixing == Mixing::gamma_conservative ||
         problem.materials.count == 1;
}

std::vector<const Variant*> candidates_for(const Problem& problem) {
  std::vector<const Variant*> found;
  for (const Variant& variant : variants()) {
    if (variant.model->name == problem.model && variant.method == problem.scheme.method &&
        contains(variant.solvers, problem.scheme.solver))
      found.push_back(&variant);
  }
  return found;
}

const Variant* variant_for(const Problem& problem) {
  for (const Variant* variant : candidates_for(problem)) {
    if (variant->supports.covers(features_of(problem))) return variant;
  }
  return nullptr;
}

SolverPlan plan_for(const Problem& problem) {
  const Variant* variant = variant_for(problem);
  if (!variant) throw std::logic_error("no variant supports this problem");
  return variant->plan(problem);
}

std::unique_ptr<Solver> make_solver(const Problem& problem) { return plan_for(problem).make(); }

}  // namespace shockmix
