#include "thermo/riemann.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "support/root.hpp"

namespace shockmix {

WaveCurve::WaveCurve(const Materials& materials, const Primitive& outer, double side)
    : materials_(materials),
      outer_(outer),
      side_(side),
      isentrope_{{0, outer.pressure, outer.velocity[0], outer.fraction}} {
  for (double dz = -0.002; dz < -1e-10 && isentrope_.back().z > -60;) {
    // The softest material of a mixture takes the step dz in its own density.
    const PerMaterial strains = own_strains(materials, state(isentrope_.back()));
    const Node next = step(isentrope_.back(), dz / *std::max_element(strains.at, strains.at + max_materials));
    if (std::isfinite(characteristic(next)) && next.p < isentrope_.back().p) isentrope_.push_back(next);
    else dz /= 4;  // Shorter steps close in on the end.
  }
}

Primitive WaveCurve::state(const Node& node) const {
  Primitive w = compressed(outer_, std::exp(node.z), node.p);
  w.velocity[0] = node.u;
  w.fraction = node.fraction;
  return w;
}

double WaveCurve::characteristic(const Node& node) const {
  return node.u + side_ * acoustic_speed(materials_, state(node));
}

/// Integrates dp/dz = rho c^2, du/dz = side c and da/dz = a (1 - own strain) by the classical Runge-Kutta method.
WaveCurve::Node WaveCurve::step(const Node& from, double dz) const {
  using Slopes = Vec<double, 2 + max_materials>;
  const auto moved = [&](double by, const Slopes& change) {
    return Node{from.z + by, from.p + change[0], from.u + change[1],
                make_vec<max_materials>([&](int k) { return from.fraction[k] + change[2 + k]; })};
  };
  const auto slope = [&](double weight, const Slopes& toward) {
    const Primitive w = state(moved(weight * dz, (weight * dz) * toward));
    const double c = acoustic_speed(materials_, w);
    const PerMaterial strains = own_strains(materials_, w);
    Slopes slopes{w.density() * c * c, side_ * c};
    for (int k = 0; k < max_materials; ++k) slopes[2 + k] = w.fraction[k] * (1 - strains[k]);
    return slopes;
  };
  const auto k1 = slope(0, {}), k2 = slope(0.5, k1), k3 = slope(0.5, k2), k4 = slope(1, k3);
  return moved(dz, (dz / 6) * (k1 + 2.0 * (k2 + k3) + k4));
}

template <class F> WaveCurve::Node WaveCurve::find(const F& f) const {
  const auto beyond =
      std::find_if(isentrope_.begin(), isentrope_.end(), [&](const Node& node) { return f(node) <= 0; });
  if (beyond == isentrope_.begin() || beyond == isentrope_.end())
    return beyond == isentrope_.end() ? isentrope_.back() : *beyond;
  const Node& before = *(beyond - 1);
  return step(before, find_root([&](double dz) { return f(step(before, dz)); }, 0, beyond->z - before.z));
}

WaveCurve::Wave WaveCurve::to(double pressure) const {
  if (pressure <= outer_.pressure) {
    Node end = find([&](const Node& node) { return node.p - pressure; });
    end.p = pressure;
    return {state(end), characteristic(isentrope_[0]), characteristic(end)};
  }
  std::optional<Shocked> shock = shock_to_pressure(materials_, outer_, pressure);
  if (!shock)
    throw std::invalid_argument(fmt::format("a material has no state behind a shock of pressure {:.7g}", pressure));
  shock->state.velocity[0] += side_ * shock->piston_speed;
  const double speed = outer_.velocity[0] + side_ * shock->shock_speed;
  return {shock->state, speed, speed};
}

Primitive WaveCurve::at(const Wave& wave, double speed) const {
  if (side_ * (speed - wave.head) >= 0) return outer_;
  if (side_ * (speed - wave.tail) <= 0) return wave.star;
  return state(find([&](const Node& node) { return side_ * (characteristic(node) - speed); }));
}

bool WaveCurve::is_simple(const Wave& wave) const {
  const double slack = 1e-6 * acoustic_speed(materials_, outer_);
  if (wave.is_shock()) {  // A shock must meet Lax's condition.
    const double behind = wave.star.velocity[0] + side_ * acoustic_speed(materials_, wave.star);
    return side_ * (behind - wave.head) > -slack && side_ * (wave.head - characteristic(isentrope_[0])) > -slack;
  }
  for (std::size_t k = 1; k < isentrope_.size() && isentrope_[k].p > wave.star.pressure; ++k) {
    if (side_ * (characteristic(isentrope_[k]) - characteristic(isentrope_[k - 1])) > slack) return false;
  }
  return true;
}

RiemannSolution::RiemannSolution(const Materials& materials, const Primitive& left, const Primitive& right)
    : left_curve(materials, left, -1), right_curve(materials, right, 1) {
  const auto gap = [&](double p) { return right_curve.to(p).star.velocity[0] - left_curve.to(p).star.velocity[0]; };
  const double lowest = max(left_curve.lowest_pressure(), right_curve.lowest_pressure());
  if (gap(lowest) > 0) {
    throw std::invalid_argument(fmt::format(
        "the data cavitate: at the lowest pressure that both sides can bear, {:.7g}, they still part at {:.7g}", lowest,
        gap(lowest)));
  }
  double low = lowest, high = min(left.pressure, right.pressure);
  const double softest = min(left.density() * square(acoustic_speed(materials, left)),
                             right.density() * square(acoustic_speed(materials, right)));
  for (double rise = softest / 16; high <= low || gap(high) < 0; rise *= 1.5) {
    low = max(low, high);
    high = low + rise;
  }
  const double star = find_root(gap, low, high);
  left_wave = left_curve.to(star);
  right_wave = right_curve.to(star);
  if (!left_curve.is_simple(left_wave) || !right_curve.is_simple(right_wave)) {
    throw std::invalid_argument(
        "an equation of state is not convex between these states, so the solution has a compound wave");
  }
}

Primitive RiemannSolution::at(double speed) const {
  return speed < velocity() ? left_curve.at(left_wave, speed) : right_curve.at(right_wave, speed);
}

}  // namespace shockmix
