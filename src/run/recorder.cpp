#include "run/recorder.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>

#include "case/flow_difference.hpp"
#include "io/output/snapshot.hpp"
#include "picture/history_plots.hpp"
#include "run/checkpoint.hpp"
#include "run/summary.hpp"
#include "support/error.hpp"

namespace shockmix {
namespace {

using IfUsed = ResultFolder::IfUsed;

bool may_write(const Case& setup, const std::string& name) {
  return contains({"history.csv", "summary.json", checkpoint_name, "last_good.h5", "history.png", "fronts.png"},
                  name) ||
         SnapshotSeries::may_write(setup, name);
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
      folder_(
          *options.folder, options.resume ? IfUsed::keep : ResultFolder::overwrite_if(options.overwrite),
          [&](const std::string& name) { return may_write(setup_, name); }, checkpoint_name),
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
  if (holds(checkpoint_name)) {
    series_.resume(read_checkpoint(folder_.path() / checkpoint_name, run_));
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
  return [this, now = std::move(now)] { write_checkpoint(folder_.claim(checkpoint_name), now, series_.times()); };
}

void Recorder::checkpoint() {
  const FieldAccess& field = run_.simulation->field();
  const double numbers = double(field.blocks()->total_cells()) * field.variables();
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
  return folder_.path() / checkpoint_name;
}

void Recorder::close(const std::string& status, const std::string& error) {
  history_->sync();
  series_.flush();
  if (!drawing_library().empty()) draw_history();
  run_.last_picture = series_.last_picture();
  write_whole_text(folder_.claim("summary.json"), summary_text(run_, status, error));
}

void Recorder::draw_history() {
  if (!setup_.output.plots.empty()) draw_plot(folder_.claim("history.png"), history_plot(setup_, run_.history));
  if (!setup_.measure.fronts.empty() && !setup_.output.images.empty())
    draw_plot(folder_.claim("fronts.png"), fronts_plot(setup_, run_.history));
}

}  // namespace shockmix
