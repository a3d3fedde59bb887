#include <fmt/format.h>

#include "case/read_case.hpp"
#include "commands/cli/commands.hpp"
#include "measure/findings.hpp"
#include "picture/scale.hpp"
#include "run/devices.hpp"
#include "run/run.hpp"
#include "support/screen.hpp"
#include "support/stop.hpp"

namespace shockmix {

ExitCode run_command(const Arguments& arguments) {
  note_stop_signals();
  RunOptions options{arguments.folder, arguments.overwrite, arguments.resume};
  if (arguments.quiet) options.report = RunOptions::Report::warnings;
  const Case setup = prepare_run(load_case(arguments.case_file, arguments.settings, Ranks::world()), options);
  const Devices devices(arguments.device);
  const RunResult result = run_case(setup, options);
  if (result.stopped) {
    remark(fmt::format("stopped at step {}; --resume goes on from the checkpoint in {}",
                       result.simulation ? result.simulation->step() : 0, options.folder->string()));
    return ExitCode::stopped;
  }
  if (arguments.quiet) return ExitCode::done;

  const Simulation& simulation = *result.simulation;
  show(fmt::format("Done: {} steps in {}, at {:.1f} million cell updates a second.\n", simulation.step(),
                   duration_text(result.wall_seconds), result.cell_updates_per_second() / 1e6));
  if (simulation.totals().counters.fallbacks > 0)
    show(fmt::format("{} updates were redone more cautiously.\n", simulation.totals().counters.fallbacks));
  if (simulation.totals().counters.floored > 0)
    show(fmt::format("{} updates were raised to scheme.min_pressure.\n", simulation.totals().counters.floored));
  if (const std::size_t warnings = result.watch->warnings().size(); warnings > 0)
    show(fmt::format("The answer may be off: see the {} above, or in summary.json.\n",
                     counted(int(warnings), "warning")));
  const Findings found = findings(setup.measure, result.history);
  const auto shown = [&](double value, const char* unit) {
    return std::isnan(value) ? "missing" : with_unit(value, setup.output.style.si_units ? unit : "");
  };
  for (const auto& [name, time] : found.events) show(fmt::format("  event {}: {}\n", name, shown(time, "s")));
  for (const auto& [name, speed] : found.front_speeds)
    show(fmt::format("  front {}: speed {}\n", name, shown(speed, "m/s")));
  show(fmt::format("Results are in {}\n", options.folder->string()));
  if (!result.last_picture.empty()) show(fmt::format("The last picture is {}\n", result.last_picture.string()));
  return ExitCode::done;
}

}  // namespace shockmix
