#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "case/flow_difference.hpp"
#include "case/read_case.hpp"
#include "commands/cli/commands.hpp"
#include "commands/study/results.hpp"
#include "picture/canvas.hpp"
#include "run/devices.hpp"
#include "run/recorder.hpp"
#include "run/run.hpp"
#include "run/writer.hpp"
#include "support/screen.hpp"
#include "support/stop.hpp"

namespace shockmix {
namespace {

namespace fs = std::filesystem;

/// A study keeps the resolved case beside each run's folder, to know later whether that run is the one it wants.
std::string record_name(const StudyRun& run) { return run.folder + ".case"; }

/// Returns the case with which a run goes on, or nothing if its record is missing or of another case.
std::optional<Case> as_recorded(const Path& record, const Case& given) {
  const std::string stored =
      text_of_root(given.problem.ranks, [&] { return fs::exists(record) ? read_text(record) : ""; });
  try {
    Case resumed = with_choices_of(stored, given);
    // Newer keys come last in an older record, so only the order of the materials counts.
    const Case earlier = parse_case(stored, given.file);
    if (resumed.materials == earlier.materials &&
        nlohmann::json::parse(resumed.resolved) == nlohmann::json::parse(earlier.resolved))
      return resumed;
    return {};
  } catch (const InputError&) {
    return {};
  }
}

bool is_finished(const Path& folder) {
  return fs::exists(folder / "summary.json") &&
         read_text(folder / "summary.json").find(R"("status": "done")") != std::string::npos;
}

void present(const StudyResults& results, const Words& extensions, ResultFolder& folder) {
  write_whole_text(folder.claim("study.csv"), csv_text(results.cells(17, true)));
  for (const std::string& extension : drawing_library().empty() ? Words() : extensions) {
    draw_plot(folder.claim("study" + extension), results.results_plot());
    if (const Plot histories = results.histories_plot(); !histories.graphs.empty())
      draw_plot(folder.claim("histories" + extension), histories);
  }
  show(fmt::format("\n{}", table_text(results.cells(5, false))));
  show(fmt::format("\nThe whole table, the plots and the runs are in {}\n", folder.path().string()));
}

}  // namespace

ExitCode study_command(const Arguments& arguments) {
  note_stop_signals();
  const Ranks ranks = Ranks::world();
  StudyPlan plan(arguments.case_file, arguments.settings, arguments.variations);
  const Words shown = StudyResults::columns_named(plan, arguments.shown);
  const Devices devices(arguments.device);
  wants_writer_thread();  // This refuses a bad setting before anything is written.
  const Path path = arguments.folder.value_or("out/" + plan.runs[0].setup.name + "-study");
  const auto exists_on_root = [&](const Path& file) { return holds_on_root(ranks, [&] { return fs::exists(file); }); };
  for (StudyRun& run : plan.runs) {
    if (arguments.overwrite || !exists_on_root(path / run.folder)) continue;
    if (std::optional<Case> ours = as_recorded(path / record_name(run), run.setup)) {
      run.setup = std::move(*ours);
    } else {
      throw InputError(fmt::format(
          "{}: this holds a run of another case; replace it with --overwrite, or choose another folder with -o",
          (path / run.folder).string()));
    }
  }
  std::vector<Path> inputs;
  const Words extensions = plan.runs[0].setup.output.extensions;
  Words names = {"study.csv"};
  for (const std::string& extension : extensions)
    names = concat(names, Words{"study" + extension, "histories" + extension});
  for (const StudyRun& run : plan.runs) {
    for (const Path& input : run.setup.inputs()) inputs.push_back(input);
    names.push_back(record_name(run));
  }
  SharedFolder folder(ranks, path, ResultFolder::IfUsed::keep,
                      {[&](const std::string& name) { return contains(names, name); }, inputs});
  for (const StudyRun& run : plan.runs) {
    FileUse use = run_file_use(run.setup, true);
    use.inputs = inputs;
    if (exists_on_root(path / run.folder)) on_root(ranks, [&] { ResultFolder::check(path / run.folder, use); });
  }

  std::vector<bool> failed;
  for (const StudyRun& run : plan.runs) {
    const Path own = path / run.folder;
    const bool done = !arguments.overwrite && holds_on_root(ranks, [&] { return is_finished(own); }),
               afresh = arguments.overwrite || !exists_on_root(own / checkpoint_name);
    show(fmt::format("[{}/{}] {}{}\n", failed.size() + 1, plan.runs.size(), run.folder, done ? ": done before" : ""));
    failed.push_back(false);
    if (done) continue;
    try {
      // The old results go before the new record comes, so that a kill between the two leaves nothing false.
      folder.on_root([&](ResultFolder& held) {
        if (afresh && fs::exists(own))
          ResultFolder(own, ResultFolder::IfUsed::keep, run_file_use(run.setup, true)).clear();
        write_whole_text(held.claim(record_name(run)), run.setup.resolved);
      });
      if (run_case(run.setup, {own, afresh, !afresh}).stopped) {
        remark("stopped; the same command, less any --overwrite, goes on from here");
        return ExitCode::stopped;
      }
    } catch (const std::runtime_error& error) {
      remark(fmt::format("{}: {}", run.folder, error.what()));
      failed.back() = true;
    }
  }

  folder.on_root([&](ResultFolder& held) { present(StudyResults(plan, path, failed, shown), extensions, held); });
  return std::find(failed.begin(), failed.end(), true) == failed.end() ? ExitCode::done : ExitCode::failed;
}

}  // namespace shockmix
