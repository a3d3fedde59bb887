#include "run/run.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "blocks/forest.hpp"
#include "ranks/world.hpp"
#include "run/forecast.hpp"
#include "run/progress.hpp"
#include "run/recorder.hpp"
#include "run/signals.hpp"
#include "runtime/runtime.hpp"
#include "support/text.hpp"

namespace shockmix {
namespace {

/// Every step is kept up to 10,000, every tenth up to 100,000, and so on.
bool history_keeps(Index step) {
  Index stride = 1;
  while (step > 10'000 * stride) stride *= 10;
  return step % stride == 0;
}

class Run {
 public:
  /// The flow is painted before the folder is touched, so that bad input leaves nothing behind.
  Run(const Case& setup, const RunOptions& options)
      : setup_(setup),
        quiet_(options.quiet),
        warns_(options.warns),
        result_{std::make_unique<Simulation>(setup), {}, {history_columns(setup), {}}, 0, 0, {}},
        simulation_(*result_.simulation) {
    simulation_.prepare_measures();
    result_.watch = std::make_unique<Watch>(simulation_);
    if (options.folder) recorder_.emplace(options, result_);
    earlier_seconds_ = result_.wall_seconds;
  }

  RunResult execute() {
    if (!quiet_) announce();
    tell_warnings();
    try {
      if (result_.history.rows.empty()) observe(true, {});
      step_to_end();
    } catch (const Breakdown& breakdown) {
      if (!recorder_) throw;
      throw Breakdown(fmt::format("{}. The last good state is in {}", breakdown.what(),
                                  recorder_->give_up(breakdown.what()).string()));
    } catch (const OutOfMemory& error) {
      if (!recorder_) throw;
      result_.wall_seconds = earlier_seconds_ + wall_.seconds();
      throw OutOfMemory(fmt::format("{}. With more memory or ranks, --resume goes on from {}", error.what(),
                                    recorder_->suspend(error.what()).string()));
    }
    if (recorder_) recorder_->wait();
    result_.wall_seconds = earlier_seconds_ + wall_.seconds();
    if (recorder_) recorder_->finish();
    return std::move(result_);
  }

 private:
  void announce() const {
    const Grid& grid = setup_.problem.grid;
    const int ranks = setup_.problem.ranks.size();
    Words how = {backend.name};
    if (ranks > 1) how.push_back(counted(ranks, "rank") + " of " + mpi_version());
    if (!backend.is_gpu) how.push_back(counted(host_threads(), "thread") + (ranks > 1 ? " each" : ""));
    if (ranks > 1 && !setup_.problem.ranks.reaches_device_memory()) how.emplace_back("halos through the host");
    const std::string refined =
        setup_.is_refined()
            ? fmt::format(" and {} in {} of p4est {}", counted(setup_.problem.refine.levels, "finer level"),
                          counted(simulation_.field().blocks()->size(), "block"), p4est_version_text())
            : "";
    fmt::print("{}: {} cells{} on {} ({}){}\n", setup_.name, fmt::join(grid.cells.at, grid.cells.at + grid.dim, " x "),
               refined, device_name(), fmt::join(how, ", "),
               simulation_.step() > 0 ? fmt::format(", resumed at step {}", simulation_.step()) : "");
  }

  void tell_warnings(Progress* progress = nullptr) const {
    if (!warns_) return;
    const Words news = result_.watch->take_news();
    if (progress && !news.empty()) progress->end_line();
    print_warnings(news);
  }

  /// Returns the time of the next snapshot, or the end. One that differs from now only by round-off has been taken.
  double next_stop() const {
    const std::vector<double>& times = setup_.output.times;
    const auto next = std::upper_bound(times.begin(), times.end(), simulation_.time() * (1 + 1e-14));
    return next == times.end() ? setup_.time.end : *next;
  }

  void step_to_end() {
    Progress progress(simulation_, quiet_);
    while (!simulation_.finished() && !result_.stopped) {
      const Stopwatch stepping;
      const double stop = next_stop();
      simulation_.step_toward(stop);
      observe(simulation_.time() >= stop || simulation_.finished(), stepping);
      result_.watch->look();
      tell_warnings(&progress);
      progress.update();
      result_.wall_seconds = earlier_seconds_ + wall_.seconds();
      if (!recorder_ || simulation_.finished()) continue;
      recorder_->poll();
      result_.stopped = stop_requested() || wall_.seconds() >= setup_.time.max_wall_seconds;
      if (!result_.stopped && recorder_->checkpoint_is_due()) recorder_->checkpoint();
    }
  }

  /// Measuring counts as stepping, and writing does not.
  void observe(bool at_stop, const std::optional<Stopwatch>& stepping) {
    const bool recorded = at_stop || history_keeps(simulation_.step());
    if (recorded) result_.history.rows.push_back(history_row(at_stop));
    if (stepping) result_.stepping_seconds += stepping->seconds();
    if (recorder_ && recorded) recorder_->add_row();
    if (recorder_ && at_stop && !setup_.output.times.empty()) recorder_->add_snapshot();
  }

  /// The values are in the order of history_columns().
  std::vector<double> history_row(bool at_stop) const {
    const Totals& totals = simulation_.totals();
    std::vector<double> row = {double(simulation_.step()), simulation_.time(), simulation_.dt(), totals.mass};
    row.insert(row.end(), totals.masses.begin(), totals.masses.end());
    row.insert(row.end(), totals.volumes.begin(), totals.volumes.end());
    row.insert(row.end(), totals.momentum.at, totals.momentum.at + setup_.problem.grid.dim);
    row.insert(row.end(), {totals.energy, totals.max_pressure});
    simulation_.measure(row, at_stop || simulation_.step() % setup_.measure.region_steps == 0);
    return row;
  }

  Stopwatch wall_;
  const Case& setup_;
  bool quiet_, warns_;
  RunResult result_;
  Simulation& simulation_;
  std::optional<Recorder> recorder_;
  double earlier_seconds_ = 0;
};

}  // namespace

double RunResult::cell_updates_per_second() const {
  return stepping_seconds > 0 ? simulation->totals().counters.cell_updates / stepping_seconds : 0;
}

RunResult run_case(const Case& setup, const RunOptions& options) { return Run(setup, options).execute(); }

}  // namespace shockmix
