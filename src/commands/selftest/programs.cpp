#include "commands/selftest/programs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <system_error>

#include "ranks/launcher.hpp"
#include "runtime/runtime.hpp"
#include "support/error.hpp"
#include "support/escape.hpp"

namespace shockmix {

Outcome Program::run(const Words& arguments) const {
  Command command = start;
  command.words = concat(command.words, arguments);
  command.cpus = bound_cpus();
  command.joins_errors = true;
  try {
    return run_program(command);
  } catch (const std::system_error& error) {
    throw InputError(error.what());
  }
}

std::string Program::line(const Words& arguments) const {
  Words words = concat(start.words, arguments);
  std::transform(words.begin(), words.end(), words.begin(), shell_escaped);
  return fmt::format("{}", fmt::join(concat(start.environment, words), " "));
}

Programs::Programs(const std::optional<std::string>& program, const std::optional<std::string>& given_reference,
                   int device) {
  const std::filesystem::path own = own_executable(), beside = own.parent_path() / "shockmix-cpu";
  if (launch().launched) throw InputError("selftest starts processes of its own, so run it without a launcher");
  if (own.empty()) throw InputError("shockmix cannot find its own file");
  tested.start.words = concat(words_in_variable("SHOCKMIX_RUNNER"),
                              Words{program.value_or(own.string()), fmt::format("--device={}", device)});

  const bool has_twin = backend.is_gpu && std::filesystem::exists(beside);
  are_apart = given_reference || has_twin || (program && !backend.is_gpu);
  if (are_apart) {
    reference.start.words = {given_reference.value_or((has_twin ? beside : own).string())};
    reference_text = reference.start.words[0];
  } else if (backend.is_gpu) {
    reference = tested;
    reference_text = "a second run on the same device, as there is no shockmix-cpu to compare with";
  } else {
    reference.start = {{own}, {"OMP_NUM_THREADS=1"}};
    reference_text = "the same program on one thread";
  }
}

}  // namespace shockmix
