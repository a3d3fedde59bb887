#include "initial/stored/slope_limits.hpp"

#include <algorithm>

#include "thermo/thermo.hpp"

namespace shockmix {
namespace {

/// A material with less than this part of the volume is a trace, and so small a part of any value is noise.
constexpr double negligible = 1e-4;

struct Range {
  double low = infinity, high = -infinity;

  void take(double value) {
    low = min(low, value);
    high = max(high, value);
  }
};

}  // namespace

Primitive with_traces_of(const Primitive& cell, Primitive neighbour) {
  const auto main =
      int(std::max_element(neighbour.fraction.at, neighbour.fraction.at + max_materials) - neighbour.fraction.at);
  const double main_density = neighbour.mass[main] / neighbour.fraction[main];
  for (int k = 0; k < max_materials; ++k) {
    if (max(cell.fraction[k], neighbour.fraction[k]) >= negligible) continue;
    const double freed = neighbour.fraction[k] - cell.fraction[k];
    neighbour.fraction[main] += freed;
    neighbour.mass[main] += freed * main_density;
    neighbour.fraction[k] = cell.fraction[k];
    neighbour.mass[k] = cell.mass[k];
  }
  return neighbour;
}

double monotone_part(const Primitive& below, const Primitive& cell, const Primitive& above,
                     const Vec<double, 2>& reaches) {
  double part = 1;
  const auto limit = [&](double scale, const auto& value_of) {
    const Vec<double, 2> steps = {value_of(cell) - value_of(below), value_of(above) - value_of(cell)};
    for (int side = 0; side < 2; ++side) {
      const double wanted = std::abs(sum(steps) * reaches[side]);
      const double allowed = (steps[0] * steps[1] > 0 ? std::abs(steps[side]) : 0) + negligible * scale;
      if (wanted * part > allowed) part = allowed / wanted;
    }
  };
  limit(cell.density(), [](const Primitive& w) { return w.density(); });
  limit(std::abs(cell.pressure), [](const Primitive& w) { return w.pressure; });
  for (int k = 0; k < max_materials; ++k) limit(1, [&](const Primitive& w) { return w.fraction[k]; });
  const double speed = std::sqrt(dot(cell.velocity, cell.velocity) + std::abs(cell.pressure) / cell.density());
  for (int axis = 0; axis < 3; ++axis) limit(speed, [&](const Primitive& w) { return w.velocity[axis]; });
  return part;
}

double admissible_part(const Materials& materials, const Primitive& cell, const std::vector<Primitive>& neighbours,
                       const std::vector<Conserved>& changes) {
  constexpr double most_emptied = 0.99, most_density_ratio = 2, most_pressure_noise = 0.1;
  double part = 1;
  for (const Conserved& change : changes) {
    for (int k = 0; k < max_materials; ++k) {
      for (const auto& [held, loss] :
           {std::pair(cell.fraction[k], -change.fraction[k]), {cell.mass[k], -change.mass[k]}}) {
        if (part * loss > most_emptied * held) part = most_emptied * held / loss;
      }
    }
  }

  Range pressure;
  Vec<Range, max_materials> density{};
  const auto take = [&](const Primitive& w) {
    pressure.take(w.pressure);
    for (int k = 0; k < max_materials; ++k) {
      if (w.fraction[k] > 0) density[k].take(w.mass[k] / w.fraction[k]);
    }
  };
  take(cell);
  std::for_each(neighbours.begin(), neighbours.end(), take);
  const double slack = (pressure.high - pressure.low) / 2 + most_pressure_noise * std::abs(cell.pressure);
  const Conserved mean = conserved(materials, cell);
  const auto is_fit = [&](const Conserved& change) {
    const Primitive w = primitive(materials, fma(part, change, mean));
    bool fit = w.pressure >= pressure.low - slack && w.pressure <= pressure.high + slack;
    for (int k = 0; k < max_materials; ++k) {
      fit = fit && w.mass[k] <= w.fraction[k] * most_density_ratio * max(density[k].high, 0.0) &&
            (w.fraction[k] == 0 || most_density_ratio * w.mass[k] >= w.fraction[k] * density[k].low);
    }
    return fit && is_positive(sound_speed(materials, w));
  };
  for (int halvings = 0; halvings < 4; ++halvings, part /= 2) {
    if (std::all_of(changes.begin(), changes.end(), is_fit)) return part;
  }
  return 0;
}

}  // namespace shockmix
