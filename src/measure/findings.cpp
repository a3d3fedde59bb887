#include "measure/findings.hpp"

#include <algorithm>

namespace shockmix {
namespace {

struct Reading {
  double time, value;
};

std::vector<Reading> readings(const Table& history, const std::string& column) {
  const std::size_t time = history.position("time"), value = history.position(column);
  std::vector<Reading> found;
  for (const std::vector<double>& row : history.rows) {
    if (!std::isnan(row.at(value))) found.push_back({row[time], row[value]});
  }
  return found;
}

double first_passage(const std::vector<Reading>& series, double level) {
  for (std::size_t k = 1; k < series.size(); ++k) {
    const double before = series[k - 1].value - level, after = series[k].value - level;
    if ((before < 0 && after >= 0) || (before > 0 && after <= 0))
      return fma(before / (before - after), series[k].time - series[k - 1].time, series[k - 1].time);
  }
  return not_a_number;
}

/// Returns the least-squares slope within a window. Each reading is weighted by the time round it, so that neither a
/// changing time step nor a thinned history tilts the fit.
double slope(std::vector<Reading> series, double start, double end) {
  series.erase(std::remove_if(series.begin(), series.end(),
                              [&](const Reading& r) { return !(r.time >= start && r.time <= end); }),
               series.end());
  if (series.size() < 2) return not_a_number;
  const auto mean = [&](const auto& f) {
    double sum = 0;
    for (std::size_t k = 1; k < series.size(); ++k)
      sum += (series[k].time - series[k - 1].time) * (f(series[k]) + f(series[k - 1])) / 2;
    return sum / (series.back().time - series.front().time);
  };
  const double middle = mean([](const Reading&r) { return r.time; }),
               typical = mean([](const Reading&r) { return r.value; });
  return mean([&](const Reading& r) { return (r.time - middle) * (r.value - typical); }) /
         mean([&](const Reading& r) { return square(r.time - middle); });
}

}  // namespace

Findings findings(const Measure& measure, const Table& history) {
  Findings found;
  std::vector<double> times;
  for (const Event& event : measure.events) {
    times.push_back(first_passage(readings(history, event.column), event.level));
    found.events.emplace_back(event.name, times.back());
  }
  const double last = history.rows.empty() ? 0 : history.rows.back()[history.position("time")];
  for (const Front& front : measure.fronts) {
    const double start = front.fit ? (*front.fit)[0](times.data()) : 0,
                 end = front.fit ? (*front.fit)[1](times.data()) : last;
    // A window that the run has not covered would give another speed than the one asked for.
    found.front_speeds.emplace_back(front.name, end <= last * (1 + 1e-9)
                                                    ? std::abs(slope(readings(history, front.column()), start, end))
                                                    : not_a_number);
  }
  return found;
}

double value_at(const Table& history, const std::string& column, double time) {
  const std::vector<Reading> series = readings(history, column);
  const auto after =
      std::find_if(series.begin(), series.end(), [&](const Reading& r) { return r.time >= time * (1 - 1e-12); });
  if (after != series.end() && after->time <= time * (1 + 1e-12)) return after->value;
  if (after == series.begin() || after == series.end()) return not_a_number;
  const Reading& before = *(after - 1);
  return fma((time - before.time) / (after->time - before.time), after->value - before.value, before.value);
}

}  // namespace shockmix
