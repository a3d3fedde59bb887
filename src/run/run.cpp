#include "run/run.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "blocks/forest.hpp"
#include "measure/derived.hpp"
#include "ranks/world.hpp"
#include "run/checkpoint.hpp"
#include "run/forecast.hpp"
#include "run/progress.hpp"
#include "run/recorder.hpp"
#include "run/tuning.hpp"
#include "runtime/runtime.hpp"
#include "support/screen.hpp"
#include "support/stop.hpp"
#include "support/text.hpp"

namespace shockmix {
namespace {

/// Every step is kept up to 10,000, every tenth up to 100,000, and so on.
bool history_keeps(Index step) {
  Index stride = 1;
  while (step > 10'000 * stride) stride *= 10;
  return step % stride == 0;
}

}  // namespace

Run::Run(const Case& setup, RunOptions options) : setup_(setup), options_(std::move(options)) {
  result_.history.columns = history_columns(setup);
  const Path checkpoint = options_.folder.value_or("") / checkpoint_name;
  const auto has_state = [&] { return std::filesystem::exists(checkpoint) && !is_unpainted_checkpoint(checkpoint); };
  fail_together(ranks(), [&] {
    if (options_.resume && holds_on_root(ranks(), has_state)) resume(checkpoint);
    else start();
  });
  if (!result_.simulation) return;
  if (options_.report == RunOptions::Report::all) announce();
  tell_warnings();
  saving_on_failure([&] {
    if (result_.history.rows.empty()) observe(true, {});
    else if (is_at_stop() && recorder_->lacks_snapshot()) on_whole_state([&] { add_snapshot(); });
    result_.stopped = result_.stopped || (!simulation().finished() && holds_on_any(ranks(), has_stop_signal()));
  });
}

Run::~Run() = default;

void Run::advance(double time, Index step) {
  if (!recorder_ && result_.simulation) result_.stopped = false;  // Only a run with files must be resumed.
  if (result_.stopped) return;
  simulation().preview(false);
  saving_on_failure([&] { take_steps(min(time, setup_.time.end), min(step, setup_.time.max_steps)); });
}

RunResult Run::finish() {
  if (!result_.simulation) return std::move(result_);
  if (recorder_) recorder_->wait();
  result_.wall_seconds = earlier_seconds_ + wall_.seconds();
  fail_together(ranks(), [&] {
    if (recorder_) recorder_->finish();
    else simulation().preview(true);  // The caller reads the field.
  });
  return std::move(result_);
}

void Run::saving_on_failure(const std::function<void()>& work) {
  try {
    fail_together(ranks(), work);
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
}

/// The flow is painted before the folder is touched, so that bad input leaves nothing behind.
void Run::start() {
  if (options_.folder) on_root(ranks(), [&] { require_disk_space(setup_, *options_.folder, {}); });
  try {
    fail_together(ranks(), [&] { result_.simulation = std::make_unique<Simulation>(setup_); });
  } catch (const std::runtime_error& error) {
    if (!is_overdue_stop(error)) throw;
    result_.stopped = true;
    if (options_.folder) Recorder(setup_, options_, true, result_).stop_unpainted();
    return;
  }
  simulation().prepare_measures();
  ranks().collectively([&] { result_.watch = std::make_unique<Watch>(simulation()); });
  if (!options_.folder) return;
  recorder_ = std::make_unique<Recorder>(setup_, options_, true, result_);
  recorder_->begin({});
}

void Run::resume(const Path& checkpoint) {
  recorder_ = std::make_unique<Recorder>(setup_, options_, false, result_);
  std::vector<double> snapshot_times = read_checkpoint(checkpoint, options_.checkpoint_is_sound, setup_, result_);
  on_root(ranks(), [&] { require_disk_space(setup_, checkpoint.parent_path(), simulation().time()); });
  simulation().prepare_measures();
  // If time.max_steps has ended the run, its last row has seen a whole state, unlike those round it.
  const Table& history = result_.history;
  if (simulation().lag() > 0 && !simulation().finished() && !history.rows.empty() &&
      history.rows.back()[0] == double(simulation().step()))
    result_.history.rows.back() = history_row(false, true);
  recorder_->begin(std::move(snapshot_times));
  earlier_seconds_ = result_.wall_seconds;
}

bool Run::is_at_stop() const {
  const std::vector<double>& times = setup_.output.times;
  return simulation().finished() || std::binary_search(times.begin(), times.end(), simulation().time());
}

/// A snapshot that a stop cuts short is taken when the run is resumed.
void Run::add_snapshot() {
  try {
    if (recorder_ && !setup_.output.times.empty()) fail_together(ranks(), [&] { recorder_->add_snapshot(); });
  } catch (const std::runtime_error& error) {
    if (!is_overdue_stop(error)) throw;
    result_.stopped = true;
  }
}

/// Only a run that time.max_steps ends has a lag at a stop. If it is resumed, it must go on as if it had not ended.
void Run::on_whole_state(const std::function<void()>& look) {
  simulation().preview(true);
  look();
  simulation().preview(false);
}

void Run::announce() const {
  const Grid& grid = setup_.problem.grid;
  const int count = ranks().size();
  Words how = {backend.name};
  if (count > 1) how.push_back(counted(count, "rank") + " of " + mpi_version());
  if (!backend.is_gpu) how.push_back(counted(host_threads(), "thread") + (count > 1 ? " each" : ""));
  if (count > 1 && !ranks().reaches_device_memory()) how.emplace_back("halos through the host");
  const std::string refined =
      setup_.is_refined()
          ? fmt::format(" and {} in {} of p4est {}", counted(setup_.problem.refine.levels, "finer level"),
                        counted(simulation().field().blocks()->size(), "block"), p4est_version_text())
          : "";
  show(fmt::format("{}: {} cells{} on {} ({}){}\n", setup_.name,
                   fmt::join(grid.cells.at, grid.cells.at + grid.dim, " x "), refined, device_name(),
                   fmt::join(how, ", "),
                   simulation().step() > 0 ? fmt::format(", resumed at step {}", simulation().step()) : ""));
  if (const std::optional<std::string> hint = single_precision_hint(setup_.problem)) show(*hint + '\n');
}

void Run::tell_warnings(Progress* progress) const {
  if (options_.report == RunOptions::Report::nothing) return;
  const Words news = result_.watch->take_news();
  if (progress && !news.empty()) progress->end_line();
  print_warnings(news);
}

/// Returns the time of the next snapshot, or the end. One that differs from now only by round-off has been taken.
double Run::next_stop() const {
  const std::vector<double>& times = setup_.output.times;
  const auto next = std::upper_bound(times.begin(), times.end(), simulation().time() * (1 + 1e-14));
  return next == times.end() ? setup_.time.end : *next;
}

/// Only a run with files has a limit on its wall time, as only that can be resumed.
bool Run::is_told_to_stop() const {
  return holds_on_any(ranks(), has_stop_signal() || (recorder_ && wall_.seconds() >= setup_.time.max_wall_seconds));
}

void Run::take_steps(double last_time, Index last_step) {
  Progress progress(simulation(), options_.report != RunOptions::Report::all);
  const double first_time = simulation().time();
  const Index first_step = simulation().step();
  while (!result_.stopped && simulation().time() < last_time && simulation().step() < last_step) {
    Stopwatch stepping;
    const double stop = min(next_stop(), last_time);
    const auto after_step = [&] {
      if (simulation().time() >= stop || simulation().finished()) on_whole_state([&] { observe(true, stepping); });
      else observe(false, stepping);
      result_.watch->look();
      tell_warnings(&progress);
      progress.update();
      stepping = {};
    };
    const Index most_steps = min(last_step - simulation().step(), result_.watch->steps_to_next_look());
    simulation().step_toward(stop, {most_steps, result_.watch->alarm_rate(), true, after_step});
    result_.wall_seconds = earlier_seconds_ + wall_.seconds();
    if (options_.progress)
      options_.progress(max((simulation().time() - first_time) / (last_time - first_time),
                            double(simulation().step() - first_step) / double(last_step - first_step)));
    if (simulation().finished() || result_.stopped) continue;
    if (recorder_) recorder_->poll();
    result_.stopped = is_told_to_stop();
    if (!result_.stopped && recorder_ && recorder_->checkpoint_is_due()) recorder_->checkpoint();
  }
}

/// Measuring counts as stepping, and writing does not.
void Run::observe(bool at_stop, const std::optional<Stopwatch>& stepping) {
  const bool recorded = at_stop || history_keeps(simulation().step());
  Values row = history_row(at_stop, recorded);
  if (recorded) result_.history.rows.push_back(std::move(row));
  else result_.omitted.add(row);
  if (stepping) result_.stepping_seconds += stepping->seconds();
  if (recorder_ && recorded) recorder_->add_row();
  if (at_stop) add_snapshot();
}

/// The values are in the order of history_columns(). A row that is `recorded` has its profiles kept too.
std::vector<double> Run::history_row(bool at_stop, bool recorded) {
  const Totals& totals = simulation().totals();
  std::vector<double> row = {double(simulation().step()), simulation().time(), simulation().dt(), totals.mass};
  row.insert(row.end(), totals.masses.begin(), totals.masses.end());
  row.insert(row.end(), totals.volumes.begin(), totals.volumes.end());
  row.insert(row.end(), totals.momentum.at, totals.momentum.at + setup_.problem.grid.dim);
  row.insert(row.end(), {totals.energy, totals.max_pressure});
  const std::vector<Values> means =
      simulation().measure(row, at_stop || simulation().regions_are_due(simulation().step()));
  if (recorded) result_.profiles.add(simulation().time(), means);
  append_derived(setup_, result_.history, at_stop, row);
  return row;
}

double RunResult::cell_updates_per_second() const {
  return stepping_seconds > 0 ? simulation->totals().counters.cell_updates / stepping_seconds : 0;
}

Case prepare_run(const Case& given, RunOptions& options) {
  if (!options.folder) options.folder = "out/" + given.name;
  const std::optional<Case> resumed =
      options.resume ? case_to_resume(given, *options.folder / checkpoint_name) : std::nullopt;
  options.checkpoint_is_sound = resumed.has_value();
  print_warnings(refinement_warnings(resumed ? *resumed : given));
  return resumed ? *resumed : given;
}

RunResult run_case(const Case& setup, const RunOptions& options) {
  Run run(setup, options);
  run.advance();
  return run.finish();
}

}  // namespace shockmix
