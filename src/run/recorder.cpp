#include "run/recorder.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>

#include "case/flow_difference.hpp"
#include "output/snapshot.hpp"
#include "picture/plot.hpp"
#include "run/checkpoint.hpp"
#include "run/summary.hpp"
#include "support/error.hpp"

namespace shockmix {
namespace {

using IfUsed = ResultFolder::IfUsed;

bool may_write(const Case& setup, const std::string& name) {
  return contains({"history.csv", "summary.json", "checkpoint.h5", "last_good.h5", "history.png", "fronts.png"},
                  name) ||
         SnapshotSeries::may_write(setup, name);
}

/// A column against time, less the rows in which it was not measured.
Series over_time(const Table& history, const std::string& column, const std::string& name, bool keep_gaps) {
  Series series{name, {}, {}};
  const std::size_t time = history.position("time"), value = history.position(column);
  for (const std::vector<double>& row : history.rows) {
    if (!keep_gaps && std::isnan(row[value])) continue;
    series.x.push_back(row[time]);
    series.y.push_back(row[value]);
  }
  return series;
}

}  // namespace

bool Recorder::may_use_thread(const Case& setup) {
  const auto is_from_file = [](const Region& region) { return std::holds_alternative<SourceFill>(region.fill); };
  const bool regrids_read_files =
      setup.is_refined() && std::any_of(setup.initial.begin(), setup.initial.end(), is_from_file);
  return setup.problem.ranks.size() == 1 && !regrids_read_files;
}

Recorder::Recorder(const RunOptions& options, RunResult& run)
    : run_(run),
      setup_(run.simulation->setup()),
      folder_(*options.folder, options.resume ? IfUsed::keep : ResultFolder::overwrite_if(options.overwrite),
              [&](const std::string& name) { return may_write(setup_, name); }),
      series_(setup_, folder_) {
  if (options.resume) resume();
  if (drawing_library().empty() && !setup_.output.images.empty() && !setup_.output.times.empty()) {
    fmt::print(stderr, "shockmix: no pictures will be drawn, as this build has no Cairo\n");
  }
  std::string text = csv_line(run.history.columns);
  for (const std::vector<double>& row : run.history.rows) text += csv_line(row);
  const Path path = folder_.claim("history.csv");
  write_whole_text(path, text);
  history_ = std::make_unique<File>(path, O_WRONLY | O_APPEND);
}

void Recorder::resume() {
  const auto holds = [&](const char* name) { return std::filesystem::exists(folder_.path() / name); };
  if (holds("checkpoint.h5")) {
    series_.resume(read_checkpoint(folder_.path() / "checkpoint.h5", run_));
    folder_.remove("summary.json");
    return;
  }
  // What a run left before its first checkpoint may go. Finished results, or another flow's, may not.
  std::string cause = holds("summary.json") ? "a run that has ended" : "";
  try {
    const std::string difference =
        cause.empty() && holds("snapshot_0000.h5")
            ? flow_difference(h5::File::open(folder_.path() / "snapshot_0000.h5").text("case"), setup_)
            : "";
    if (!difference.empty()) cause = "another flow (" + difference + ")";
  } catch (const std::runtime_error& error) {
    cause = fmt::format("a run whose snapshot_0000.h5 cannot be read ({})", error.what());
  }
  if (!cause.empty()) {
    throw InputError(
        fmt::format("{}: this folder has no checkpoint, but the results of {}; replace them with --overwrite, or "
                    "choose another with -o",
                    folder_.path().string(), cause));
  }
  folder_.clear();
}

void Recorder::add_row() { history_->append(csv_line(run_.history.rows.back())); }

void Recorder::add_snapshot() {
  const SampledFields fields = run_.simulation->fields();
  writer_.write(fields.copy_bytes(), [&](bool copy) -> Writer::Job {
    return [this, held = copy ? fields.copied() : fields] { series_.add(held); };
  });
}

bool Recorder::checkpoint_is_due() const {
  return setup_.output.checkpoint_seconds > 0 && since_checkpoint_.seconds() >= setup_.output.checkpoint_seconds;
}

Writer::Job Recorder::checkpoint_job(bool copy) {
  Checkpoint now(run_);
  if (copy) now.state.copy();
  return [this, now = std::move(now)] { write_checkpoint(folder_.claim("checkpoint.h5"), now, series_.times()); };
}

void Recorder::checkpoint() {
  const Stepper& stepper = run_.simulation->stepper();
  const double numbers = double(stepper.blocks()->total_cells()) * stepper.variables();
  writer_.write(numbers * sizeof(double), [this](bool copy) { return checkpoint_job(copy); });
  since_checkpoint_ = {};
}

void Recorder::finish() {
  wait();
  if (run_.stopped || setup_.output.checkpoint_seconds > 0) checkpoint_job(false)();
  if (!run_.stopped) series_.finish();
  close(run_.stopped ? "stopped" : "done", "");
}

Path Recorder::give_up(const std::string& cause) {
  wait();
  Path dump = folder_.claim("last_good.h5");
  write_snapshot(dump, run_.simulation->fields());
  close("failed", cause);
  return dump;
}

Path Recorder::suspend(const std::string& cause) {
  wait();
  checkpoint_job(false)();
  close("failed", cause);
  return folder_.path() / "checkpoint.h5";
}

void Recorder::close(const std::string& status, const std::string& error) {
  history_->sync();
  series_.flush();
  if (!drawing_library().empty()) draw_history();
  run_.last_picture = series_.last_picture();
  write_whole_text(folder_.claim("summary.json"), summary_text(run_, status, error));
}

void Recorder::draw_history() {
  const bool si = setup_.output.si_units;
  Plot plot{setup_.name, label_for("time", si), {}};
  for (const std::string& column : setup_.output.plots)
    plot.graphs.push_back({label_for(column, si), {over_time(run_.history, column, "", false)}});
  if (!plot.graphs.empty()) draw_plot(folder_.claim("history.png"), plot);

  // An x-t diagram, along the axis that the first front's line follows most.
  if (setup_.measure.fronts.empty() || setup_.output.images.empty()) return;
  const Point lead = setup_.measure.fronts[0].to - setup_.measure.fronts[0].from;
  const auto axis = int(
      std::max_element(lead.at, lead.at + 3, [](double a, double b) { return std::abs(a) < std::abs(b); }) - lead.at);
  Graph diagram{label_for("time", si), {}};
  for (const Front& front : setup_.measure.fronts) {
    Series path = over_time(run_.history, front.column(), front.name, true);
    const Point way = front.to - front.from;
    const double length = std::sqrt(dot(way, way));
    for (std::size_t k = path.y.size(); k-- > 0;) {
      const bool leaps = k > 0 && std::abs(path.y[k] - path.y[k - 1]) > 0.02 * length;  // to another crossing
      path.y[k] = leaps ? not_a_number : front.from[axis] + path.y[k] * way[axis] / length;
    }
    std::swap(path.x, path.y);
    // Fronts that differ only in their fits have one path, which would hide all but the last of their colours.
    const auto twin = std::find_if(diagram.series.begin(), diagram.series.end(), [&](const Series& other) {
      return std::equal(path.x.begin(), path.x.end(), other.x.begin(),
                        [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); });
    });
    if (twin == diagram.series.end()) diagram.series.push_back(path);
    else twin->name += ", " + front.name;
  }
  draw_plot(folder_.claim("fronts.png"), {setup_.name, label_for(axis_names[axis], si), {diagram}});
}

}  // namespace shockmix
