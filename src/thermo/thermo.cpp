#include "thermo/thermo.hpp"

#include <fmt/format.h>

#include "support/root.hpp"

namespace shockmix {
namespace {

/// Calls f(fraction, density, reference terms) for each material that is present.
template <class F> void for_each_material(const Materials& materials, const Primitive& w, const F& f) {
  for (int k = 0; k < materials.count; ++k) {
    if (!(w.fraction[k] > 0 && w.mass[k] > 0)) continue;
    const double rho = w.mass[k] / w.fraction[k];
    f(w.fraction[k], rho, materials.eos[k].reference(rho));
  }
}

/// Finds the first compression at which the pressure that `wanted` gives for it lies on the Hugoniot.
template <class F>
std::optional<Shocked> meet_hugoniot(const Materials& materials, const Primitive& ahead, const F& wanted) {
  const double p0 = ahead.pressure, rho0 = ahead.density();
  const EnergyLine before = energy_line(materials, ahead);
  const Tait* liquid = pure_tait(materials, ahead);
  const auto excess = [&](double t) {
    const double p = wanted(t);
    if (liquid) return p - liquid->pressure(t * rho0);
    const EnergyLine after = energy_line(materials, compressed(ahead, t, p));
    return after.X * p + after.Y - t * (before.X * p0 + before.Y) - (p + p0) * (t - 1) / 2;
  };
  double limit = 1e4;
  for (int k = 0; k < materials.count; ++k) {
    if (ahead.mass[k] > 0) limit = min(limit, materials.eos[k].max_density() * ahead.fraction[k] / ahead.mass[k]);
  }

  double low = 1.001, high = low;
  while (low > 1 + 1e-13 && (low >= limit || !(excess(low) > 0))) {
    high = low;
    low = 1 + (low - 1) / 8;
  }
  // So weak a shock is a sound wave.
  if (!(excess(low) > 0)) return Shocked{compressed(ahead, 1, p0), 0, sound_speed(materials, ahead)};
  while (high >= limit || excess(high) > 0) {
    if (high < limit) low = high;
    high = min(1.03 * low, (low + limit) / 2);
    if (limit - high < 1e-12 * limit) return {};
  }
  const double t = find_root(excess, low, high), p = wanted(t),
               piston_speed = std::sqrt((p - p0) * (t - 1) / (t * rho0));
  const Shocked result{compressed(ahead, t, p), piston_speed, piston_speed * t / (t - 1)};
  if (!is_positive(sound_speed(materials, result.state))) return {};
  return result;
}

/// Each material is shocked along its own Hugoniot.
std::optional<Shocked> shock_each(const Materials& materials, const Primitive& ahead, double p) {
  PerMaterial volume{};
  for (int k = 0; k < materials.count; ++k) {
    if (!(ahead.fraction[k] > 0 && ahead.mass[k] > 0)) continue;
    const Primitive own = pure_state(k, ahead.mass[k] / ahead.fraction[k], ahead.pressure);
    const std::optional<Shocked> shocked = meet_hugoniot(materials, own, [&](double) { return p; });
    if (!shocked) return {};
    volume[k] = ahead.mass[k] / shocked->state.density();
  }
  const double t = sum(ahead.fraction) / sum(volume);
  if (!(t > 1)) return Shocked{ahead, 0, wood_speed(materials, ahead)};
  const double piston_speed = std::sqrt((p - ahead.pressure) * (t - 1) / (t * ahead.density()));
  return Shocked{{t * volume, t * ahead.mass, ahead.velocity, p}, piston_speed, piston_speed * t / (t - 1)};
}

}  // namespace

Primitive pure_state(int material, double density, double pressure, const Point& velocity) {
  Primitive w;
  w.fraction[material] = 1;
  w.mass[material] = density;
  w.velocity = velocity;
  w.pressure = pressure;
  return w;
}

bool nearly_same(const Primitive& a, const Primitive& b) {
  const auto close = [](const auto& x, const auto& y) { return dot(x - y, x - y) <= 1e-22 * dot(x, x); };
  return close(a.fraction, b.fraction) && close(a.mass, b.mass) && close(a.velocity, b.velocity) &&
         close(Point{a.pressure}, Point{b.pressure});
}

EnergyLine energy_line(const Materials& materials, const Primitive& w) {
  EnergyLine line;
  for_each_material(materials, w, [&](double a, double, const MieGruneisen<double>& r) {
    line.X += a * r.g;
    line.Y += a * (r.W - r.P);
  });
  return line;
}

double sound_speed(const Materials& materials, const Primitive& w) {
  double X = 0, stiffness = 0;
  for_each_material(materials, w, [&](double a, double rho, const MieGruneisen<double>& r) {
    X += a * r.g;
    stiffness += a * r.g * r.bulk_modulus(rho, w.pressure);
  });
  return std::sqrt(stiffness / (X * w.density()));
}

double wood_speed(const Materials& materials, const Primitive& w) {
  double compliance = 0;
  for_each_material(materials, w, [&](double a, double rho, const MieGruneisen<double>& r) {
    compliance += a / r.bulk_modulus(rho, w.pressure);
  });
  return 1 / std::sqrt(compliance * w.density());
}

bool is_relaxed_mixture(const Materials& materials, const Primitive& w) {
  int present = 0;
  for (int k = 0; k < materials.count; ++k) present += w.fraction[k] > 0 && w.mass[k] > 0 ? 1 : 0;
  return materials.guards.relaxes && present > 1;
}

double acoustic_speed(const Materials& materials, const Primitive& w) {
  return is_relaxed_mixture(materials, w) ? wood_speed(materials, w) : sound_speed(materials, w);
}

PerMaterial own_strains(const Materials& materials, const Primitive& w) {
  PerMaterial strains = filled<max_materials>(1.0);
  if (!is_relaxed_mixture(materials, w)) return strains;
  const double modulus = w.density() * square(wood_speed(materials, w));
  for (int k = 0; k < materials.count; ++k) {
    if (!(w.fraction[k] > 0 && w.mass[k] > 0)) continue;
    const double rho = w.mass[k] / w.fraction[k], own = materials.eos[k].reference(rho).bulk_modulus(rho, w.pressure);
    strains[k] = own > 0 ? modulus / own : not_a_number;
  }
  return strains;
}

OutputCell describe(const Materials& materials, const Primitive& w) {
  OutputCell sample{w, sound_speed(materials, w), 0, w.pressure};
  for_each_material(materials, w, [&](double a, double, const MieGruneisen<double>& r) {
    sample.thermal_energy += a * (r.g * w.pressure - r.P) / w.density();
  });
  return sample;
}

std::string objection(const Eos& eos, double density, double pressure) {
  if (!is_positive(density)) return fmt::format("the density must be positive and finite, got {}", density);
  if (!std::isfinite(pressure)) return fmt::format("the pressure must be finite, got {}", pressure);
  if (density >= eos.max_density()) {
    return fmt::format("the density must be below {:.7g}, {}, got {}", eos.max_density(),
                       eos.rest_density() == 0 ? "where b rho reaches 1" : "the limit of this equation of state",
                       density);
  }
  const MieGruneisen<double> r = eos.reference(density);
  const double at_zero = r.bulk_modulus(density, 0), slope = (r.g + 1 - density * r.phi) / r.g;
  if (is_positive(r.bulk_modulus(density, pressure) / density)) return {};
  return fmt::format(
      "the material has no real sound speed at density {} and pressure {}; there the pressure must be {} {:.7g}",
      density, pressure, slope > 0 ? "above" : "below", 0 - at_zero / slope);
}

std::string expansion_warning(const Jwl& material, double density, double pressure) {
  const MieGruneisen<double> r = material.reference(density);
  const double p_ref = r.P / r.g;
  if (!(pressure < p_ref - 1e-3 * r.bulk_modulus(density, pressure))) return {};
  return fmt::format("the pressure is below p_ref, {:.4g}, so this JWL material may break down as it expands", p_ref);
}

Primitive blend(const Materials& materials, const Primitive& a, const Primitive& b, double fraction) {
  if (fraction <= 0 || fraction >= 1) return fraction <= 0 ? a : b;
  const auto weighted = [&](double of_a, double of_b) {
    return fraction * of_b / (fraction * of_b + (1 - fraction) * of_a);
  };
  Primitive w = a;
  w.fraction = fma(fraction, b.fraction - a.fraction, a.fraction);
  w.mass = fma(fraction, b.mass - a.mass, a.mass);
  w.velocity = fma(weighted(a.density(), b.density()), b.velocity - a.velocity, a.velocity);
  if (a.pressure != b.pressure)
    w.pressure += weighted(energy_line(materials, a).X, energy_line(materials, b).X) * (b.pressure - a.pressure);
  return w;
}

Primitive compressed(const Primitive& w, double factor, double pressure) {
  return {w.fraction, factor * w.mass, w.velocity, pressure};
}

const Tait* pure_tait(const Materials& materials, const Primitive& w) {
  for (int k = 0; k < materials.count; ++k) {
    if (w.fraction[k] == 1) return materials.eos[k].as<Tait>();
  }
  return nullptr;
}

std::optional<Shocked> shock_to_pressure(const Materials& materials, const Primitive& ahead, double pressure) {
  if (is_relaxed_mixture(materials, ahead)) return shock_each(materials, ahead, pressure);
  return meet_hugoniot(materials, ahead, [&](double) { return pressure; });
}

std::optional<Shocked> shock_at_mach(const Materials& materials, const Primitive& ahead, double mach) {
  const double speed = mach * acoustic_speed(materials, ahead), ram = ahead.density() * square(speed);
  if (is_relaxed_mixture(materials, ahead)) {  // The rise in pressure is less than the ram pressure.
    const auto excess = [&](double p) {
      const std::optional<Shocked> shocked = shock_each(materials, ahead, p);
      return shocked ? shocked->shock_speed - speed : speed;
    };
    const auto shocked = shock_each(materials, ahead, find_root(excess, ahead.pressure, ahead.pressure + ram));
    return shocked && std::abs(shocked->shock_speed - speed) < 1e-4 * speed ? shocked : std::nullopt;
  }
  const auto rayleigh_line = [&](double t) { return ahead.pressure + ram * (t - 1) / t; };
  return meet_hugoniot(materials, ahead, rayleigh_line);
}

}  // namespace shockmix
