#include "commands/study/results.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "case/lenient_json.hpp"
#include "commands/exact/exact.hpp"
#include "geometry/interpolation.hpp"
#include "geometry/slabs.hpp"
#include "io/storage/stored_snapshot.hpp"
#include "picture/plot.hpp"
#include "support/error.hpp"
#include "support/json.hpp"

namespace shockmix {
namespace {

double number_or_nan(const std::string& text) {
  const auto number = strict_number(text);
  return number ? std::strtod(number->c_str(), nullptr) : not_a_number;
}

/// Returns the numbers on the last line of a history.
Values last_row(const Path& history) {
  const std::string text = read_text(history);
  std::istringstream line(text.substr(text.rfind('\n', text.size() - 2) + 1));
  Values row;
  for (std::string cell; std::getline(line, cell, ',');) row.push_back(number_or_nan(trimmed(cell)));
  return row;
}

std::optional<StoredSnapshot> last_snapshot(const Path& folder, const Case& setup) {
  Index last = -1;
  while (std::filesystem::exists(folder / numbered("snapshot", last + 1, ".h5"))) ++last;
  if (last < 0 || !contains(setup.output.fields, "density")) return {};
  return StoredSnapshot(folder / numbered("snapshot", last, ".h5"));
}

/// Cells that are solid in either flow are left out.
double mean_density_distance(const StoredSnapshot& snapshot, const Grid& grid,
                             const std::function<double(const Point&)>& other) {
  const bool has_solids = snapshot.holds("solid");
  double sum = 0, size = 0;
  for_each_slab(grid.all(), [&](const CellBox& slab) {
    const Values density = snapshot.read("density", slab);
    for (Index n = 0; n < slab.size(); ++n) {
      const double distance = std::abs(density[n] - other(grid.center(slab.cell(n)))),
                   weight = coarseness_of(grid, slab.cell(n));
      if (has_solids && std::isnan(distance)) continue;
      sum += weight * distance;
      size += weight;
    }
  });
  return sum / size;
}

/// The error is taken against the exact solution where the case has one, and else against the next finer run. It is NaN
/// if there is neither.
double density_error(const Path& folder, const StudyRun& run, const StudyRun* finer) {
  const std::optional<StoredSnapshot> own = last_snapshot(folder / run.folder, run.setup);
  if (!own) return not_a_number;
  const Grid grid = run.setup.output_grid().moved(own->frame().offset);
  try {
    const ExactSolution exact(run.setup);
    const double time = own->file().number("time");
    return mean_density_distance(*own, grid, [&](const Point& x) { return exact.at(x[0], time).density(); });
  } catch (const InputError&) {
    const std::optional<StoredSnapshot> fine =
        finer ? last_snapshot(folder / finer->folder, finer->setup) : std::nullopt;
    if (!fine) return not_a_number;
    // Two frames that follow a material have not come quite equally far.
    const Grid other = grid.moved(fine->frame().offset - own->frame().offset);
    return mean_density_distance(*own, grid, [&](const Point& x) {
      const Point within = make_vec<3>([&](int axis) { return clamp(x[axis], other.lower[axis], other.upper[axis]); });
      return fine->interpolate("density", fine->place(within, other));
    });
  }
}

double cells_along(const StudyRun& run) {
  const Int3 cells = run.setup.finest_grid().core().count;
  return *std::max_element(cells.at, cells.at + 3);
}

}  // namespace

StudyResults::StudyResults(const StudyPlan& plan, const Path& folder, const std::vector<bool>& failed)
    : plan_(plan), failed_(failed) {
  table_.rows.resize(plan.runs.size());
  for (std::size_t k = 0; k < plan.runs.size(); ++k) {
    if (failed[k]) continue;
    const StudyRun& run = plan.runs[k];
    const Json summary = Json::parse(read_text(folder / run.folder / "summary.json"));
    const auto known = [](const Json& value) { return value.is_number() ? value.get<double>() : not_a_number; };
    for (const char* key : {"steps", "wall_seconds", "fallbacks"}) put(k, key, known(summary.at(key)));
    for (const auto& event : summary.at("events").items()) put(k, "events." + event.key(), known(event.value()));
    for (const auto& front : summary.at("fronts").items())
      put(k, "fronts." + front.key() + ".speed", known(front.value().at("speed")));
    const Words columns = history_columns(run.setup);
    const Values last = last_row(folder / run.folder / "history.csv");
    for (std::size_t column = 3; column < columns.size(); ++column) put(k, columns[column], last.at(column));
  }
  if (plan.refinement() >= 0) add_convergence(folder);
  for (const Words& prefixes :
       {Words{"l1_", "order", "events.", "fronts."}, Words{"probe_", "region_"}, Words{"max_pressure"}}) {
    if (!headline_.empty()) break;
    std::copy_if(table_.columns.begin(), table_.columns.end(), std::back_inserter(headline_),
                 [&](const std::string& column) {
                   return std::any_of(prefixes.begin(), prefixes.end(),
                                      [&](const std::string& prefix) { return starts_with(column, prefix); });
                 });
  }
  headline_.resize(min<std::size_t>(headline_.size(), 12));
}

void StudyResults::put(std::size_t run, const std::string& column, double value) {
  if (!contains(table_.columns, column)) {
    table_.columns.push_back(column);
    for (Values& row : table_.rows) row.push_back(not_a_number);
  }
  table_.rows[run][table_.position(column)] = value;
}

void StudyResults::add_convergence(const Path& folder) {
  std::map<std::string, std::vector<std::size_t>> series;
  for (std::size_t k = 0; k < plan_.runs.size(); ++k) {
    if (!failed_[k]) series[plan_.series(plan_.runs[k], plan_.refinement())].push_back(k);
  }
  for (auto& entry : series) {
    std::vector<std::size_t>& runs = entry.second;
    std::sort(runs.begin(), runs.end(),
              [&](std::size_t a, std::size_t b) { return cells_along(plan_.runs[a]) < cells_along(plan_.runs[b]); });
    double coarser_error = not_a_number, coarser_cells = not_a_number;
    for (std::size_t n = 0; n < runs.size(); ++n) {
      const StudyRun& run = plan_.runs[runs[n]];
      const double error = density_error(folder, run, n + 1 < runs.size() ? &plan_.runs[runs[n + 1]] : nullptr);
      put(runs[n], "l1_density_error", error);
      put(runs[n], "order", std::log(coarser_error / error) / std::log(cells_along(run) / coarser_cells));
      coarser_error = error;
      coarser_cells = cells_along(run);
    }
  }
}

std::vector<Words> StudyResults::cells(int digits, bool all_columns) const {
  const Words& columns = all_columns ? table_.columns : headline_;
  std::vector<Words> lines(1);
  for (const Variation& variation : plan_.variations) lines[0].push_back(variation.path);
  lines[0] = concat(lines[0], Words{"status"}, columns);
  for (std::size_t k = 0; k < plan_.runs.size(); ++k) {
    lines.push_back(concat(plan_.runs[k].values, Words{failed_[k] ? "failed" : "done"}));
    for (const std::string& column : columns) {
      const double value = table_.rows[k][table_.position(column)];
      lines.back().push_back(std::isnan(value) ? "" : fmt::format("{:.{}g}", value, digits));
    }
  }
  return lines;
}

void StudyResults::draw(const Path& path) const {
  const bool converges = contains(table_.columns, "order"), si = plan_.runs[0].setup.output.si_units;
  const int along = max(plan_.refinement(), 0);
  const Variation& variation = plan_.variations[along];
  const bool numeric = std::none_of(variation.values.begin(), variation.values.end(),
                                    [](const std::string& value) { return std::isnan(number_or_nan(value)); });
  const std::string choices = fmt::format("{} (from 1: {})", variation.path, fmt::join(variation.values, ", "));
  Plot plot{plan_.runs[0].setup.name,
            {plan_.refinement() >= 0 ? "cells"
             : numeric               ? variation.path
                                     : choices,
             ""},
            {},
            converges};
  for (const std::string& column : converges ? Words{"l1_density_error"} : headline_) {
    Graph& graph = plot.graphs.emplace_back(Graph{{column, label_for(column, si).unit}, {}});
    for (std::size_t k = 0; k < plan_.runs.size(); ++k) {
      if (converges && std::isnan(table_.rows[k][table_.position(column)])) continue;
      const StudyRun& run = plan_.runs[k];
      const std::string name = plan_.series(run, along);
      auto series = std::find_if(graph.series.begin(), graph.series.end(),
                                 [&](const Series& other) { return other.name == name; });
      if (series == graph.series.end()) series = graph.series.insert(series, {name, {}, {}, Series::Style::both});
      series->x.push_back(plan_.refinement() >= 0 ? cells_along(run)
                          : numeric               ? number_or_nan(run.values[along])
                                                  : double(series->x.size() + 1));
      series->y.push_back(table_.rows[k][table_.position(column)]);
    }
  }
  draw_plot(path, plot);
}

}  // namespace shockmix
