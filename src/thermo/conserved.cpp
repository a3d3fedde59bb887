#include "thermo/conserved.hpp"

#include <algorithm>

#include "shockmix/models/isobaric_closure.hpp"
#include "thermo/thermo.hpp"

namespace shockmix {
namespace {

template <int N> bool equal(const Vec<double, N>& x, const Vec<double, N>& y) {
  return std::equal(x.at, x.at + N, y.at);
}

/// Two of the models work their fractions out from the masses. Gases at one temperature fill the volume in proportion
/// to their moles, which are m cv (gamma - 1).
PerMaterial fractions_in_model(const Materials& materials, const Primitive& w) {
  if (materials.mixing == Mixing::gamma_advected) return w.fraction;
  PerMaterial amounts = w.mass;
  for (int k = 0; k < materials.count && materials.mixing == Mixing::mass_fraction; ++k)
    amounts[k] *= materials.cv[k] / materials.eos[k].reference(materials.typical_density[k]).g;
  return (1 / sum(amounts)) * amounts;
}

EnergyLine continued_energy_line(const Materials& materials, const Primitive& w) {
  const PerMaterial a = fractions_in_model(materials, w);
  EnergyLine line;
  for (int k = 0; k < materials.count; ++k) {
    if (a[k] == 0) continue;
    const bool present = a[k] > Tolerance<double>::absent_fraction && w.mass[k] > 0;
    const double rho = present
                           ? clamp(w.mass[k] / a[k], materials.thinnest_evaluated(k), materials.densest_evaluated(k))
                           : materials.typical_density[k];
    const LinearizedEos<double> tangent = LinearizedEos<double>::of(materials.eos[k], rho);
    line.X += tangent.X(w.mass[k], a[k]);
    line.Y += tangent.Y(w.mass[k], a[k]);
  }
  return line;
}

}  // namespace

Conserved fma(double a, const Conserved& x, const Conserved& y) {
  return {fma(a, x.fraction, y.fraction), fma(a, x.mass, y.mass), fma(a, x.momentum, y.momentum),
          a * x.energy + y.energy};
}

bool is_zero(const Conserved& q) {
  return q.energy == 0 && equal(q.fraction, {}) && equal(q.mass, {}) && equal(q.momentum, {});
}

bool is_same(const Primitive& a, const Primitive& b) {
  return a.pressure == b.pressure && equal(a.fraction, b.fraction) && equal(a.mass, b.mass) &&
         equal(a.velocity, b.velocity);
}

Conserved conserved(const Materials& materials, const Primitive& w) {
  const EnergyLine line = continued_energy_line(materials, w);
  const Point momentum = w.density() * w.velocity;
  return {w.fraction, w.mass, momentum, (line.X * w.pressure + dot(momentum, w.velocity) / 2) + line.Y};
}

Primitive primitive(const Materials& materials, const Conserved& q) {
  Primitive w{q.fraction, q.mass};
  w.velocity = (1 / w.density()) * q.momentum;
  const EnergyLine line = continued_energy_line(materials, w);
  w.pressure = ((q.energy - line.Y) - dot(q.momentum, w.velocity) / 2) / line.X;
  return w;
}

void ConservativeMean::add(double volume, const Primitive& state, const Conserved& change) {
  if (volume_ == 0) first_ = state;
  volume_ += volume;
  if (!is_zero(change)) excess_ = fma(volume, change, excess_);
  if (is_same(state, first_)) return;
  if (!first_contents_) first_contents_ = conserved(materials_, first_);
  excess_ = fma(volume, conserved(materials_, state) - *first_contents_, excess_);
}

Primitive ConservativeMean::result() const {
  if (is_uniform()) return first_;
  return primitive(materials_,
                   fma(1 / volume_, excess_, first_contents_ ? *first_contents_ : conserved(materials_, first_)));
}

}  // namespace shockmix
