#include "thermo/solve_state.hpp"

#include "support/root.hpp"

namespace shockmix {

Vec<double, 2> solve_state(const Materials& materials, int material, const StateData& given) {
  if (!given.temperature && !given.energy)
    return {given.density.value_or(not_a_number), given.pressure.value_or(not_a_number)};
  const Eos& eos = materials.eos[material];
  const double cv = materials.cv[material], T = given.temperature.value_or(0), e = given.energy.value_or(0);
  const auto by_energy = [&](double rho) { return eos.reference(rho).pressure(rho * e); };
  const auto by_temperature = [&](double rho) {
    const auto* solid = eos.as<LinearShock>();
    const double on_reference = solid ? solid->hugoniot_temperature(rho, materials.T0[material], cv) : 0;
    const MieGruneisen<double> r = eos.reference(rho);
    return (rho * cv * (T - on_reference) + r.P) / r.g;
  };
  const auto pressure = [&](double rho) { return given.temperature ? by_temperature(rho) : by_energy(rho); };
  if (given.density) return {*given.density, pressure(*given.density)};

  // Round-off alone must not count as a change of sign, as where a gas's energy and temperature say the same.
  const auto excess = [&](double rho) { return pressure(rho) - (given.pressure ? *given.pressure : by_energy(rho)); };
  const auto root_between = [&](double low, double high) {
    const double below = excess(low), above = excess(high);
    if (!(below * above <= 0 && std::abs(above - below) > 1e-12 * std::abs(pressure(high)))) return not_a_number;
    const double rho = find_root(excess, low, high);
    return eos.reference(rho).bulk_modulus(rho, pressure(rho)) > 0 ? rho : not_a_number;
  };
  const bool is_condensed = eos.rest_density() > 0;
  const double densest = (1 - 1e-9) * min(eos.max_density(), 1e30);
  const double factor = 1.05;  // Three roots may lie close together, but not in a gas that is thin.
  double rho = not_a_number, low = is_condensed ? eos.rest_density() : 1e-30, high = low;
  for (int step = 0; step < 400 && std::isnan(rho); ++step) {
    const double higher = min((!is_condensed && high < 1e-3 * densest ? 8 : factor) * high, (high + densest) / 2);
    rho = root_between(high, higher);
    high = higher;
    if (is_condensed && std::isnan(rho)) rho = root_between(low / factor, low);
    low /= factor;
  }
  return {rho, given.pressure.value_or(pressure(rho))};
}

}  // namespace shockmix
