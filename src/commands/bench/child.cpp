#include "commands/bench/child.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "ranks/launcher.hpp"
#include "runtime/runtime.hpp"
#include "support/error.hpp"

namespace shockmix {

std::string obstacle_to_children(const Workload& workload) {
  if (launch().launched) return "it starts processes of its own, so run it without a launcher";
  if (own_executable().empty()) return "shockmix cannot find its own file";
  if (!std::filesystem::is_regular_file(workload.setup.file)) return "a case from a pipe cannot be read again";
  return {};
}

Command on_ranks(int ranks) {
  // The launcher places the ranks. Open MPI would refuse more of them than cores, as where each core has two threads.
  // Versions 4 and 5 each have a variable of their own for that.
  Command command{words_in_variable("SHOCKMIX_LAUNCHER"),
                  {"OMP_NUM_THREADS=1", "OMP_PROC_BIND=false", "OMPI_MCA_rmaps_base_oversubscribe=1",
                   "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe"}};
  if (command.words.empty()) command.words = {"mpirun"};
  command.words = concat(command.words, Words{"-n", std::to_string(ranks)});
  return command;
}

Json time_in_child(const Workload& workload, Command launch) {
  const BenchRequest& request = workload.request;
  Words& words = launch.words;
  words = concat(words, Words{own_executable(), "bench", "--only=timing", "--json=-", "--quiet",
                              fmt::format("--steps={}", workload.steps), fmt::format("--repeats={}", workload.repeats),
                              fmt::format("--device={}", request.device)});
  if (request.quick) words.emplace_back("--quick");
  for (const std::string& setting : request.settings) words.push_back("--set=" + setting);
  if (!request.case_file.empty()) words.push_back(std::filesystem::absolute(workload.setup.file));
  launch.cpus = bound_cpus();
  // A launcher would take what waits on our standard input.
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> nothing(std::fopen("/dev/null", "re"), std::fclose);
  launch.input = nothing.get();

  const Outcome outcome = run_program(launch);
  if (outcome.code == int(ExitCode::bad_input)) throw InputError("nothing was measured");
  Json report = Json::parse(outcome.output, nullptr, false);
  if (!report.is_object())
    throw std::runtime_error(fmt::format("a timing in a child process ended with code {}", outcome.code));
  const std::string difference = workload_difference(workload.identity(), report.at("workload"));
  if (!difference.empty()) throw std::runtime_error("the case changed while it was timed: " + difference);
  return report;
}

}  // namespace shockmix
