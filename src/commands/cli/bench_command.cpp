#include <fmt/format.h>

#include "commands/bench/accuracy.hpp"
#include "commands/bench/benchmark.hpp"
#include "commands/bench/comparison.hpp"
#include "commands/bench/report.hpp"
#include "commands/bench/tuner.hpp"
#include "commands/cli/commands.hpp"
#include "io/storage/folder.hpp"
#include "run/devices.hpp"
#include "support/table.hpp"

namespace shockmix {
namespace {

ExitCode compare_reports(const Arguments& arguments) {
  const BenchComparison comparison(arguments.inputs);
  ResultFolder folder(arguments.folder.value_or("out/bench-comparison"),
                      ResultFolder::overwrite_if(arguments.overwrite),
                      {BenchComparison::writes, {arguments.inputs.begin(), arguments.inputs.end()}});
  comparison.save(folder);
  fmt::print("{}\n\n{}\nThe table {} in {}\n", comparison.title(), table_text(comparison.table(), 5),
             drawing_library().empty() ? "is" : "and the chart are", folder.path().string());
  return ExitCode::done;
}

ExitCode time_accuracy(const Arguments& arguments) {
  const Devices devices(arguments.device);
  ResultFolder folder(arguments.folder ? Path(*arguments.folder) : fresh_folder("accuracy"),
                      ResultFolder::overwrite_if(arguments.overwrite), {AccuracyBench::writes});
  const AccuracyBench bench(arguments.quick, arguments.quiet);
  bench.save(folder);
  fmt::print("{}\nThe time to one error, as a share of that of order 2:\n{}\nThe table {} in {}\n",
             table_text(bench.table(), 2), table_text(bench.summary(), 1),
             drawing_library().empty() ? "is" : "and the chart are", folder.path().string());
  return ExitCode::done;
}

}  // namespace

ExitCode bench_command(const Arguments& arguments) {
  if (!arguments.inputs.empty()) return compare_reports(arguments);
  if (arguments.accuracy) return time_accuracy(arguments);
  if (arguments.folder) throw InputError("--output requires --compare or --accuracy");
  const Workload workload({arguments.case_file, arguments.settings, arguments.quick, arguments.steps, arguments.repeats,
                           arguments.device, arguments.ranks});
  if (arguments.tune) {
    const Devices devices(arguments.device);
    return tune(workload, arguments.quiet);
  }
  for (const Path& input : workload.setup.inputs()) {
    std::error_code missing;
    if (arguments.json_file && std::filesystem::equivalent(*arguments.json_file, input, missing))
      throw InputError(fmt::format("--json {}: the benchmark reads this file; choose another", *arguments.json_file));
  }
  const ReportDestination destination(arguments.json_file, arguments.overwrite);
  Benchmark benchmark(workload, arguments.parts.empty() ? default_bench_parts() : arguments.parts, arguments.quiet);
  benchmark.measure_in_children();
  const Devices devices(arguments.device);
  benchmark.measure_here();
  return destination.deliver(benchmark.report());
}

}  // namespace shockmix
