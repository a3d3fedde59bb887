#include "measure/measurer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geometry/slabs.hpp"
#include "initial/painter.hpp"
#include "solver/memory.hpp"

namespace shockmix {
namespace {

bool same_point(const Point& a, const Point& b) { return std::equal(a.at, a.at + 3, b.at); }

/// Returns the points at which a line is sampled, as fractions of its length: its ends, and where it passes the cell
/// centres of the axis that it crosses fastest.
std::vector<double> stations(const Grid& grid, const Point& from, const Point& to) {
  const Point span = make_vec<3>([&](int axis) { return std::abs(to[axis] - from[axis]) / grid.spacing(axis); });
  const auto axis = int(std::max_element(span.at, span.at + 3) - span.at);
  std::vector<double> fractions = {0, 1};
  for (int i = 0; i < grid.cells[axis]; ++i) {
    const double fraction = (grid.center(axis, i) - from[axis]) / (to[axis] - from[axis]);
    if (fraction > 0 && fraction < 1) fractions.push_back(fraction);
  }
  std::sort(fractions.begin(), fractions.end());
  return fractions;
}

/// Paints the shape as a second material, so that a cut cell gets the same volume fraction as in an initial state.
CoveredBox cover(const Case& setup, const MeasuredRegion& region, int level, const CellBox& within) {
  const Grid grid = setup.problem.grid.at_level(level);
  if (!region.shape) return {within, {}};
  Materials materials;
  materials.count = 2;
  materials.eos = filled<max_materials>(Eos(VanDerWaals::with(2, 0, 0, 0)));
  const std::vector<Region> layers = {{"", nullptr, 1, MaterialFill{0, 1, 1, {}}},
                                      {"", region.shape, 1, MaterialFill{1, 1, 1, {}}}};
  const Painter painter(grid, materials, layers);
  Int3 low = grid.cells, high{};
  for_each_slab(within, [&](const CellBox& slab) {
    const std::vector<Primitive> cells = painter.paint(slab);
    for (Index n = 0; n < slab.size(); ++n) {
      for (int axis = 0; axis < 3 && cells[n].fraction[1] > 0; ++axis) {
        low[axis] = min(low[axis], slab.cell(n)[axis]);
        high[axis] = max(high[axis], slab.cell(n)[axis] + 1);
      }
    }
  });
  if (high[0] == 0) return {{{}, {}}, {}};
  CoveredBox box{{low, high - low}, {}};
  const Index cells = box.cells.size();  // Their fractions are held twice while they are copied to the device.
  require_memory(setup.problem, fmt::format("{}: measure.regions.{}", setup.file, region.name), cells,
                 2.0 * sizeof(float) * double(cells));
  box.cover.reserve(cells);
  for_each_slab(box.cells, [&](const CellBox& slab) {
    for (const Primitive& cell : painter.paint(slab)) box.cover.push_back(float(cell.fraction[1]));
  });
  return box;
}

void append_region(const RegionTotals& totals, int dim, std::vector<double>& row) {
  const auto known = [](double value) { return std::isfinite(value) ? value : not_a_number; };
  row.insert(row.end(), {totals.volume, totals.mass});
  for (const Point& part :
       {(1 / totals.volume) * totals.moment, totals.lower, totals.upper, totals.upper - totals.lower}) {
    std::transform(part.at, part.at + dim, std::back_inserter(row), known);
  }
  if (dim == 2) row.push_back(totals.circulation);
  row.push_back(known(totals.max_pressure));
}

}  // namespace

Measurer::Measurer(const Case& setup, const FieldAccess& state)
    : setup_(setup), finest_(setup.finest_grid()), state_(state), meter_(state.make_meter()) {
  const Measure& measure = setup.measure;
  for (const Probe& probe : measure.probes) probes_.push_back(cells_round(finest_, probe.at));
  for (std::size_t k = 0; k < measure.fronts.size(); ++k) {
    const Front& front = measure.fronts[k];
    const auto is_its_line = [&](const Line& line) {
      return same_point(line.from, front.from) && same_point(line.to, front.to);
    };
    if (std::none_of(lines_.begin(), lines_.end(), is_its_line)) add_line(front);
    Line& line = *std::find_if(lines_.begin(), lines_.end(), is_its_line);
    line.levels.push_back(front.level);
    line.fronts.push_back(k);
  }
  for (const MeasuredRegion& region : measure.regions) {
    meter_->add(CoveredRegion{[&](int level, const CellBox& within) { return cover(setup, region, level, within); },
                              region.material});
  }
}

void Measurer::add_line(const Front& front) {
  const Point way = front.to - front.from;
  Line line{front.from, front.to, {}, {}, {}};
  SampledLine sampled{{}, {}, {0}};
  for (const double fraction : stations(finest_, front.from, front.to)) {
    line.distances.push_back(fraction * std::sqrt(dot(way, way)));
    for (const WeightedCell& near : cells_round(finest_, fma(fraction, way, front.from))) {
      sampled.cells.push_back(near.cell);
      sampled.weights.push_back(near.weight);
    }
    sampled.starts.push_back(int(sampled.cells.size()));
  }
  meter_->add(sampled);
  lines_.push_back(line);
}

void Measurer::append_probes(std::vector<double>& row) const {
  std::vector<Int3> cells;
  for (const auto& probe : probes_) {
    for (const WeightedCell& near : probe) cells.push_back(near.cell);
  }
  const std::vector<OutputCell> samples = state_.read(cells);
  auto sample = samples.begin();
  for (const auto& probe : probes_) {
    Vec<double, 5> mean{};
    for (const WeightedCell& near : probe) {
      mean = fma(near.weight,
                 Vec<double, 5>{sample->pressure, sample->density(), sample->velocity[0], sample->velocity[1],
                                sample->velocity[2]},
                 mean);
      ++sample;
    }
    row.insert(row.end(), mean.at, mean.at + 2 + setup_.problem.grid.dim);
  }
}

void Measurer::append_fronts(std::vector<double>& row) const {
  const std::size_t first = row.size();
  row.resize(first + setup_.measure.fronts.size(), not_a_number);
  for (std::size_t number = 0; number < lines_.size(); ++number) {
    const Line& line = lines_[number];
    const std::vector<double> places = meter_->crossings(int(number), line.levels);
    for (std::size_t k = 0; k < places.size(); ++k) {
      if (std::isnan(places[k])) continue;
      const std::size_t point = min(std::size_t(places[k]), line.distances.size() - 2);
      row[first + line.fronts[k]] =
          fma(places[k] - double(point), line.distances[point + 1] - line.distances[point], line.distances[point]);
    }
  }
}

void Measurer::append(std::vector<double>& row, bool with_regions) const {
  append_probes(row);
  append_fronts(row);
  for (std::size_t k = 0; k < setup_.measure.regions.size(); ++k) {
    const std::size_t first = row.size();
    append_region(with_regions ? meter_->totals(int(k)) : RegionTotals(), setup_.problem.grid.dim, row);
    if (!with_regions) std::fill(row.begin() + Index(first), row.end(), not_a_number);
  }
}

}  // namespace shockmix
