#include "run/run.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include "device/runtime.hpp"
#include "output/snapshot.hpp"
#include "picture/canvas.hpp"
#include "run/progress.hpp"
#include "run/series.hpp"
#include "run/summary.hpp"

namespace shockmix {
namespace {

WordTable<double> history_row(const Simulation& simulation) {
  const Survey& survey = simulation.survey();
  const Words& materials = simulation.setup().materials;
  WordTable<double> row = {
      {"step", double(simulation.step())}, {"time", simulation.time()}, {"dt", simulation.dt()}, {"mass", survey.mass}};
  for (std::size_t k = 0; k < survey.masses.size(); ++k) row.emplace_back("mass_" + materials[k], survey.masses[k]);
  for (std::size_t k = 0; k < materials.size(); ++k) row.emplace_back("volume_" + materials[k], survey.volumes[k]);
  for (int axis = 0; axis < simulation.setup().problem.grid.dim; ++axis)
    row.emplace_back(std::string("momentum_") + axis_names[axis], survey.momentum[axis]);
  row.insert(row.end(), {{"energy", survey.energy}, {"max_pressure", survey.max_pressure}});
  return row;
}

bool may_write(const Case& setup, const std::string& name) {
  return contains({"history.csv", "summary.json", "last_good.h5"}, name) || SnapshotSeries::may_write(setup, name);
}

class Run {
 public:
  /// The flow is painted before the folder is touched, so that bad input leaves nothing behind.
  Run(const Case& setup, const RunOptions& options)
      : setup_(setup),
        options_(options),
        result_{std::make_unique<Simulation>(setup), {}, 0, 0, {}},
        simulation_(*result_.simulation),
        folder_(options.folder, options.overwrite ? ResultFolder::IfUsed::overwrite : ResultFolder::IfUsed::refuse,
                [&](const std::string& name) { return may_write(setup, name); }),
        series_(setup, folder_) {}

  RunResult execute() {
    announce();
    try {
      start_history();
      step_to_end();
    } catch (const Breakdown& breakdown) {
      const Path dump = folder_.claim("last_good.h5");
      write_snapshot(dump, simulation_.fields());
      finish("failed", breakdown.what());
      throw Breakdown(fmt::format("{}. The last good state is in {}", breakdown.what(), dump.string()));
    }
    finish("done", "");
    return std::move(result_);
  }

 private:
  void announce() const {
    if (drawing_library().empty() && !setup_.output.images.empty() && !setup_.output.times.empty()) {
      fmt::print(stderr, "shockmix: no pictures will be drawn, as this build has no Cairo\n");
    }
    if (options_.quiet) return;
    const Grid& grid = setup_.problem.grid;
    const std::string threads =
        backend_name() == "openmp" ? fmt::format(", {} thread{}", host_threads(), host_threads() == 1 ? "" : "s") : "";
    fmt::print("{}: {} cells on {} ({}{})\n", setup_.name, fmt::join(grid.cells.at, grid.cells.at + grid.dim, " x "),
               device_name(), backend_name(), threads);
  }

  void start_history() {
    result_.history.columns = words_of(history_row(simulation_));
    const Path path = folder_.claim("history.csv");
    write_whole_text(path, csv_line(result_.history.columns));
    history_file_ = std::make_unique<File>(path, O_WRONLY | O_APPEND);
  }

  /// The time of the next snapshot, or the end.
  double next_stop() const {
    const std::vector<double>& times = setup_.output.times;
    return series_.times().size() < times.size() ? times[series_.times().size()] : setup_.time.end;
  }

  void step_to_end() {
    Progress progress(simulation_, options_.quiet);
    for (bool first = true; first || !simulation_.finished(); first = false) {
      const Stopwatch stepping;
      if (!first) simulation_.step_toward(next_stop());
      const bool at_stop = simulation_.time() >= next_stop() || simulation_.finished();
      const bool recorded = at_stop || history_keeps(simulation_.step());
      if (recorded) {
        std::vector<double>& row = result_.history.rows.emplace_back();
        for (const auto& entry : history_row(simulation_)) row.push_back(entry.second);
      }
      if (!first) result_.stepping_seconds += stepping.seconds();

      if (recorded) history_file_->append(csv_line(result_.history.rows.back()));
      if (at_stop && !setup_.output.times.empty()) series_.add(simulation_.fields());
      if (!first) progress.update();
    }
  }

  void finish(const std::string& status, const std::string& error) {
    history_file_->sync();
    series_.flush();
    result_.last_picture = series_.last_picture();
    result_.wall_seconds = wall_.seconds();
    write_whole_text(folder_.claim("summary.json"), summary_text(result_, status, error));
  }

  Stopwatch wall_;
  const Case& setup_;
  const RunOptions& options_;
  RunResult result_;
  Simulation& simulation_;
  ResultFolder folder_;
  SnapshotSeries series_;
  std::unique_ptr<File> history_file_;
};

}  // namespace

double RunResult::cell_updates_per_second() const {
  const double updates = double(simulation->setup().problem.grid.all().size()) * double(simulation->step());
  return stepping_seconds > 0 ? updates / stepping_seconds : 0;
}

RunResult run_case(const Case& setup, const RunOptions& options) { return Run(setup, options).execute(); }

}  // namespace shockmix
