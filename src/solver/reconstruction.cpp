#include "solver/reconstruction.hpp"

#include "shockmix/riemann/fluxes/catalogue.hpp"

namespace shockmix {
namespace {

/// A gas's pressure is most of its rho c^2. That of a liquid or a solid in its reference state is far below this part.
constexpr double condensed_pressure_ratio = 0.05;

/// A liquid or a solid is stiff even under no pressure.
bool is_condensed(const Eos& eos, double rho) {
  if (const VanDerWaals* gas = van_der_waals_form(eos)) return gas->B > 0;
  const MieGruneisen<double> r = eos.reference(rho);
  return r.P / r.g < condensed_pressure_ratio * r.bulk_modulus(rho, r.P / r.g);
}

}  // namespace

/// A Riemann solver needs a gentle composition between materials of which one is a liquid or a solid.
Muscl muscl_for(const Problem& problem) {
  const Materials& materials = problem.materials;
  const Scheme& scheme = problem.scheme;
  bool condensed = false;
  for (int k = 0; k < materials.count; ++k)
    condensed = condensed || is_condensed(materials.eos[k], materials.typical_density[k]);
  const bool upwind = Fluxes::traits()[Fluxes::number_of(scheme.solver)].nature == Nature::riemann_solver;
  return {scheme.limiter, condensed && upwind && materials.count > 1 && scheme.limiter != Limiter::first_order};
}

}  // namespace shockmix
