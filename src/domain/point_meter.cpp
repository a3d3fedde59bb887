#include "domain/point_meter.hpp"

#include <unordered_map>

#include "domain/cell_locator.hpp"
#include "domain/transfer.hpp"

namespace shockmix {

/// Finds this rank's part of each reading.
struct TakeReadings {
  Span<Gauges::Reading> readings;
  Span<double> weights;
  Span<int> places;
  Span<OutputCell> samples;
  const Materials* materials;
  Span<double> values;

  KOKKOS_INLINE_FUNCTION void operator()(Index number) const {
    const Gauges::Reading reading = readings[number];
    double sum = 0;
    for (int n = reading.first; n < reading.end; ++n) {
      if (places[n] >= 0) sum = fma(weights[n], reading.field.of(samples[places[n]], *materials), sum);
    }
    values[number] = sum;
  }
};

/// A team finds each crossing, and one more copies the probed readings.
struct FindCrossings {
  Span<Gauges::Crossing> crossings;
  Span<double> values, results;
  int probed;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    if (team.league_rank() == crossings.size) {
      for (int n = team.team_rank(); n < probed; n += team.team_size()) results[n] = values[n];
      return;
    }
    const Gauges::Crossing crossing = crossings[team.league_rank()];
    const auto excess = [&](int n) { return values[n] - crossing.value; };
    int n = crossing.first + team.team_rank();
    // A reading within an obstacle is NaN, and crosses nothing.
    const auto crosses = [](double from, double to) { return (from > 0 && to <= 0) || (from <= 0 && to > 0); };
    while (n + 1 < crossing.end && !crosses(excess(n), excess(n + 1))) n += team.team_size();
    reduce_over(team, Kokkos::Min<int>(n));
    if (team.team_rank() != 0) return;
    results[probed + team.league_rank()] =
        n + 1 < crossing.end ? double(n - crossing.first) + excess(n) / (excess(n) - excess(n + 1)) : not_a_number;
  }
};

PointMeter::PointMeter(const Sampler& sampler, const Materials& materials, const Gauges& gauges)
    : sampler_(sampler),
      cells_(gauges.cells),
      probed_(gauges.probed),
      results_each_(probed_ + Index(gauges.crossings.size())),
      materials_(to_device(std::vector{materials})),
      weights_(to_device(gauges.weights)),
      values_("shockmix::readings", Index(gauges.readings.size())),
      readings_(to_device(gauges.readings)),
      crossings_(to_device(gauges.crossings)),
      results_(Batch::longest * results_each_) {}

void PointMeter::locate() {
  map_ = sampler_.mesh().map;
  CellLocator locator(sampler_.mesh(), sampler_.layout());
  std::vector<Index> offsets;
  std::vector<int> places;
  std::unordered_map<Index, int> known(cells_.size());
  for (const Int3& cell : cells_) {
    const Index offset = locator(cell).offset;
    if (offset < 0) {
      places.push_back(-1);
      continue;
    }
    const auto [entry, is_new] = known.try_emplace(offset, int(offsets.size()));
    if (is_new) offsets.push_back(offset);
    places.push_back(entry->second);
  }
  places_ = to_device(places);
  offsets_ = to_device(offsets);
  samples_ = Buffer<OutputCell>("shockmix::samples", Index(offsets.size()));
}

void PointMeter::take(int place) {
  if (results_each_ == 0) return;
  if (map_ != sampler_.mesh().map) locate();
  sampler_.sample(CellChoice(span_of(offsets_)), span_of(samples_), true);
  launch_range("shockmix::take_readings", Index(readings_.size()),
               TakeReadings{span_of(readings_), span_of(weights_), span_of(places_), span_of(samples_),
                            materials_.data(), span_of(values_)});
  if (const Ranks& ranks = sampler_.mesh().ranks; ranks.size() > 1) {
    std::vector<double> all = to_host(values_);
    ranks.sum(all);
    copy_to_device(values_, all);
  }
  launch_teams<DefaultLanes<double>::team_size(256), 0>(
      "shockmix::find_crossings", int(crossings_.size()) + 1,
      FindCrossings{span_of(crossings_), span_of(values_), results_.part(place * results_each_, results_each_),
                    probed_});
}

}  // namespace shockmix
