#include "solver/guards.hpp"

namespace shockmix {
namespace {

/// A liquid or a solid that is stretched loses its sound speed. This follows its isentrope down from rho0 at no
/// pressure, and returns the density at which a quarter of the bulk modulus is left. A gas has no such limit.
double thinnest_of(const Eos& eos) {
  constexpr double stiffness_left = 0.25, step = 1e-3;
  const double rho0 = eos.rest_density();
  if (rho0 == 0 || is_linear(eos) || eos.reference(rho0 / 2).P >= 0) return 0;
  const auto modulus = [&](double rho, double p) { return eos.reference(rho).bulk_modulus(rho, p); };
  double rho = rho0, p = 0;
  while (rho > rho0 / 2 && modulus(rho, p) > stiffness_left * modulus(rho0, 0)) {
    p -= step * modulus(rho, p);
    rho -= step * rho;
  }
  return rho;
}

/// Close to the pole of a solid, even a trace of it would set the time step.
double densest_of(const Eos& eos) {
  constexpr double way_to_pole = 0.8;
  const double rho0 = eos.rest_density();
  return rho0 > 0 ? rho0 + way_to_pole * (eos.max_density() - rho0) : infinity;
}

}  // namespace

Guards guards_for(const Problem& problem) {
  const Scheme& scheme = problem.scheme;
  Guards guards;
  guards.relaxes = scheme.relaxes;
  guards.wood = scheme.wood;
  guards.least_mass = -infinity;
  if (!scheme.safeguards) return guards;
  guards.tames_faces = true;
  guards.least_pressure = scheme.min_pressure;
  for (int k = 0; k < problem.materials.count; ++k) {
    guards.thinnest[k] = thinnest_of(problem.materials.eos[k]);
    guards.densest[k] = densest_of(problem.materials.eos[k]);
  }
  return guards;
}

}  // namespace shockmix
