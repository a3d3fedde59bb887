#include "integrator/reductions.hpp"

#include <algorithm>

#include "shockmix/parallel/lanes.hpp"
#include "shockmix/parallel/launch.hpp"

namespace shockmix {
namespace {

/// A team reduces one column.
void add_up(const Kokkos::View<double*>& rows, Index pitch, int teams, int columns,
            const Kokkos::View<double*>& results) {
  const Kokkos::TeamPolicy<> policy(columns, DefaultLanes<double>::team_size(128));
  launch_kernel(
      "shockmix::add_up", policy, KOKKOS_LAMBDA(const Team& team) {
        const int column = team.league_rank();
        const double* values = &rows(column * pitch);
        const auto range = Kokkos::TeamThreadRange(team, teams);
        double result = 0;
        if (column < ReductionSlot::first_sum) {
          Kokkos::parallel_reduce(
              range, [&](int i, double& most) { most = max(most, values[i]); }, Kokkos::Max<double>(result));
        } else {
          Kokkos::parallel_reduce(
              range, [&](int i, double& sum) { sum += values[i]; }, result);
        }
        if (team.team_rank() == 0) results(column) = result;
      });
}

}  // namespace

void ReductionResult::add(const ReductionResult& other) {
  max_rate = max(max_rate, other.max_rate);
  max_pressure = max(max_pressure, other.max_pressure);
  for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += other.sums[k];
}

ReductionResult ReductionResult::over(const Ranks& ranks) const {
  if (ranks.size() == 1) return *this;
  // Counted from the end, the earliest stage that has failed has the largest number.
  const int stages = int(floored.size());
  std::vector<double> maxima = {double(has_failed() ? stages - failed_stage : 0), max_rate, max_pressure};
  std::vector<double> added = floored;
  added.insert(added.end(), sums.begin(), sums.end());
  ranks.reduce(maxima, added);
  return {maxima[0] == 0 ? -1 : stages - int(maxima[0]),
          {added.begin(), added.begin() + stages},
          maxima[1],
          maxima[2],
          {added.begin() + stages, added.end()}};
}

Reductions::Reductions(int sums, int stages)
    : columns_(ReductionSlot::first_sum + sums),
      stages_(stages),
      results_("shockmix::results", columns_ + 1 + stages),
      host_("shockmix::results_on_host", results_.size()) {
  reserve(1);
}

void Reductions::reserve(int teams) {
  if (teams <= teams_) return;
  teams_ = max(teams, 2 * teams_);
  rows_ = Kokkos::View<double*>("shockmix::partial_results", Index(teams_) * columns_);
}

ReductionSlot Reductions::slot(int stage) const {
  double* failed = results_.data() + columns_;
  return {failed, failed + 1 + stage, span_of(rows_), teams_, stage};
}

ReductionResult Reductions::read(int teams) const {
  add_up(rows_, teams_, teams, columns_, results_);
  Kokkos::deep_copy(host_, results_);
  const double *columns = host_.data(), *failed = columns + columns_, *end = failed + 1 + stages_;
  if (std::any_of(failed, end, [](double number) { return number != 0; })) Kokkos::deep_copy(results_, 0.0);
  return {int(*failed) - 1,
          {failed + 1, end},
          columns[ReductionSlot::max_rate],
          columns[ReductionSlot::max_pressure],
          {columns + ReductionSlot::first_sum, failed}};
}

}  // namespace shockmix
