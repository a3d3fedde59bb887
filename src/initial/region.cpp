#include "initial/region.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "thermo/solve_state.hpp"
#include "thermo/thermo.hpp"

namespace shockmix {

bool MaterialFill::is_uniform() const {
  const auto is_constant = [](const std::optional<Formula>& formula) { return !formula || formula->is_constant(); };
  return is_constant(density) && is_constant(pressure) && is_constant(temperature) && is_constant(energy) &&
         velocity[0].is_constant() && velocity[1].is_constant() && velocity[2].is_constant();
}

Vec<double, 2> MaterialFill::density_and_pressure(const Materials& materials, const double* variables) const {
  const auto value = [&](const std::optional<Formula>& formula) {
    return formula ? std::optional((*formula)(variables)) : std::nullopt;
  };
  return solve_state(materials, material, {value(density), value(pressure), value(temperature), value(energy)});
}

Primitive MaterialFill::evaluate(const Materials& materials, const double* variables) const {
  const Eos& eos = materials.eos[material];
  const Vec<double, 2> found = density_and_pressure(materials, variables);
  double rho = found[0], p = found[1];
  if (temperature && !((*temperature)(variables) > 0))
    throw std::invalid_argument(fmt::format("the temperature must be positive, got {}", (*temperature)(variables)));
  if (!density && (temperature || energy) && std::isnan(rho)) {
    throw std::invalid_argument(pressure
                                    ? fmt::format("no density gives this {} at the pressure {}",
                                                  temperature ? "temperature" : "energy", (*pressure)(variables))
                                    : "this temperature and energy fix no density; give the density or the pressure");
  }
  if (const Tait* liquid = eos.as<Tait>()) {
    if (!pressure) p = liquid->pressure(rho);
    if (pressure && !(p > -liquid->stiffened.B)) {
      throw std::invalid_argument(
          fmt::format("the pressure of this Tait liquid must be above {}, got {}", -liquid->stiffened.B, p));
    }
    // A density rounded to a few digits would be a pressure error of bars, so the pressure decides.
    const double on_curve = pressure ? liquid->density(p) : rho;
    if (density && pressure && !(std::abs(rho - on_curve) <= Tait::density_tolerance * on_curve)) {
      throw std::invalid_argument(fmt::format(
          "a Tait liquid at pressure {} has the density {:.10g}, got {}; give only one of the two", p, on_curve, rho));
    }
    rho = on_curve;
  }
  const std::string cause = objection(eos, rho, p);
  if (!cause.empty()) throw std::invalid_argument(cause);
  const Point u = make_vec<3>([&](int axis) { return velocity[axis](variables); });
  if (!std::isfinite(rho * dot(u, u)))
    throw std::invalid_argument(fmt::format("the velocity must be finite, got {}", vector_text(u, 3)));
  return pure_state(material, rho, p, u);
}

MaterialFill MaterialFill::at_pressure(const Materials& materials, double p) const {
  return {material, materials.eos[material].as<Tait>() ? std::nullopt : density, p, velocity, temperature, energy};
}

}  // namespace shockmix
