#include "thermo/riemann.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "support/root.hpp"

namespace shockmix {

WaveCurve::WaveCurve(const Materials& materials, const Primitive& outer, double side)
    : materials_(materials), outer_(outer), side_(side), isentrope_{{0, outer.pressure, outer.velocity[0]}} {
  for (double dz = -0.002; dz < -1e-10 && isentrope_.back().z > -60;) {
    const Node next = step(isentrope_.back(), dz);
    if (std::isfinite(characteristic(next)) && next.p < isentrope_.back().p) isentrope_.push_back(next);
    else dz /= 4;  // Shorter steps close in on the end.
  }
}

Primitive WaveCurve::state(const Node& node) const {
  Primitive w = compressed(outer_, std::exp(node.z), node.p);
  w.velocity[0] = node.u;
  return w;
}

double WaveCurve::characteristic(const Node& node) const {
  return node.u + side_ * sound_speed(materials_, state(node));
}

/// Integrates dp/dz = rho c^2 and du/dz = side c by the classical Runge-Kutta method.
WaveCurve::Node WaveCurve::step(const Node& from, double dz) const {
  const auto slope = [&](double weight, const Vec<double, 2>& toward) {
    const Primitive w = state({from.z + weight * dz, from.p + weight * dz * toward[0], 0});
    const double c = sound_speed(materials_, w);
    return Vec<double, 2>{w.density() * c * c, side_ * c};
  };
  const auto k1 = slope(0, {}), k2 = slope(0.5, k1), k3 = slope(0.5, k2), k4 = slope(1, k3);
  const auto change = (dz / 6) * (k1 + 2.0 * (k2 + k3) + k4);
  return {from.z + dz, from.p + change[0], from.u + change[1]};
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
  const double slack = 1e-6 * sound_speed(materials_, outer_);
  if (wave.is_shock()) {  // A shock must meet Lax's condition.
    const double behind = wave.star.velocity[0] + side_ * sound_speed(materials_, wave.star);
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
  const double softest = min(left.density() * square(sound_speed(materials, left)),
                             right.density() * square(sound_speed(materials, right)));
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
