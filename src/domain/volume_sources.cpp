#include "domain/volume_sources.hpp"

#include "domain/cell_locator.hpp"
#include "solver/source_cells.hpp"

namespace shockmix {

/// Staggered sweeps have a time and a step of their own along x, which the waves that run that way must take.
struct EvaluateStrengths {
  Span<SourceStrength> strengths;
  QueuedStep step;
  int end;
  Span<double> values;

  KOKKOS_INLINE_FUNCTION void operator()(Index n) const {
    if (step.stage.is_halted()) return;
    const Clock& clock = step.clock();
    const auto between = [&](double across, double along) {
      return fma(strengths[n].share_along_x, along - across, across);
    };
    const double t = between(clock.time_at(end, false), clock.time_at(end, true));
    values[n] = between(clock.dt, clock.dt_x) / 2 * strengths[n].signal.at(t);
  }
};

template <class Real> VolumeSources<Real>::VolumeSources(const Domain<Real>& domain) : domain_(domain) {
  const Problem& problem = domain.problem();
  const Grid grid = problem.grid.at_level(problem.refine.levels);
  std::vector<SourceStrength> strengths;
  std::multimap<Index, SourceTerm> by_cell;
  for (const Source& source : problem.sources) {
    bool needs_strength = true;
    for (const WeightedCell& near : source_cells(problem, source)) {
      if (std::exchange(needs_strength, source.strength.varies_in_space))
        strengths.push_back({domain.signals().point(source.strength, grid.center(near.cell)), source.share_along_x});
      by_cell.emplace(grid.all().position(near.cell),
                      SourceTerm{int(strengths.size()) - 1, source.is_pressure, near.weight});
    }
  }
  std::vector<SourceTerm> terms;
  for (const auto& [position, term] : by_cell) {
    if (places_.empty() || grid.all().position(places_.back()) != position) {
      places_.push_back(grid.all().cell(position));
      planned_.push_back({0, int(terms.size()), 0});
    }
    terms.push_back(term);
    planned_.back().end_term = int(terms.size());
  }
  strengths_ = to_device(strengths);
  values_ = Buffer<double>("shockmix::strengths", Index(strengths.size()));
  terms_ = to_device(terms);
}

template <class Real> std::vector<CellBox> VolumeSources<Real>::cells_in_use() const {
  std::vector<CellBox> boxes;
  for (const Int3& cell : places_) boxes.push_back({cell});
  return boxes;
}

template <class Real> void VolumeSources<Real>::blocks_changed() {
  CellLocator locator(domain_.mesh(), domain_.state().layout);
  std::vector<SourceCell> cells;
  for (std::size_t n = 0; n < places_.size(); ++n) {
    if (const Index offset = locator(places_[n]).offset; offset >= 0)
      cells.push_back({offset, planned_[n].first_term, planned_[n].end_term});
  }
  cells_ = to_device(cells);
}

template <class Real> void VolumeSources<Real>::add_half(const QueuedStep& step, int end) const {
  launch_range<Passing::as_argument>("shockmix::evaluate_sources", Index(strengths_.size()),
                                     EvaluateStrengths{span_of(strengths_), step, end, span_of(values_)});
  domain_.kernels().add_volume({domain_.state(), span_of(cells_), span_of(terms_), span_of(values_), step.stage});
}

template class VolumeSources<double>;
template class VolumeSources<float>;

}  // namespace shockmix
