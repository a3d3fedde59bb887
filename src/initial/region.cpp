#include "initial/region.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "thermo/thermo.hpp"

namespace shockmix {

bool MaterialFill::is_uniform() const {
  return (!density || density->is_constant()) && (!pressure || pressure->is_constant()) && velocity[0].is_constant() &&
         velocity[1].is_constant() && velocity[2].is_constant();
}

Primitive MaterialFill::evaluate(const Materials& materials, const double* variables) const {
  const Eos& eos = materials.eos[material];
  double rho = density ? (*density)(variables) : not_a_number, p = pressure ? (*pressure)(variables) : not_a_number;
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
  return {material, materials.eos[material].as<Tait>() ? std::nullopt : density, p, velocity};
}

}  // namespace shockmix
