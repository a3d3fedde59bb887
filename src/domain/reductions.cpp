#include "shockmix/kernels/reductions.hpp"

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
        if (column < Reductions::maxima) {
          Kokkos::parallel_reduce(
              range, [&](int i, double& most) { most = max(most, values[i]); }, Kokkos::Max<double>(result));
        } else {
          Kokkos::parallel_reduce(
              range, [&](int i, double& sum) { sum += values[i]; }, result);
        }
        if (team.team_rank() == 0) results(Reductions::tallies + column) = result;
      });
}

}  // namespace

Reductions::Reductions(int sums)
    : columns_(maxima + sums),
      results_("shockmix::reductions", tallies + columns_),
      host_("shockmix::ledger_copy", tallies + columns_) {
  reserve(1);
}

void Reductions::reserve(int teams) {
  if (teams <= teams_) return;
  teams_ = max(teams, 2 * teams_);
  rows_ = Kokkos::View<double*>("shockmix::ledger_rows", Index(teams_) * columns_);
}

void Reductions::Page::add(const Page& other) {
  max_rate = max(max_rate, other.max_rate);
  max_pressure = max(max_pressure, other.max_pressure);
  for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += other.sums[k];
}

Reductions::Page Reductions::read(int teams) const {
  add_up(rows_, teams_, teams, columns_, results_);
  Kokkos::deep_copy(host_, results_);
  const double* columns = host_.data() + tallies;
  Page page{-1, {}, columns[0], columns[1], {columns + maxima, columns + columns_}};
  for (int pass = passes - 1; pass >= 0; --pass) {
    if (host_(pass) != 0) page.failed_pass = pass;
    page.floored[pass] = Index(host_(passes + pass));
  }
  if (std::any_of(host_.data(), host_.data() + tallies, [](double tally) { return tally != 0; }))
    Kokkos::deep_copy(results_, 0.0);
  return page;
}

}  // namespace shockmix
