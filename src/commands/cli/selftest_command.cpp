#include "commands/cli/commands.hpp"
#include "commands/selftest/selftest.hpp"
#include "runtime/runtime.hpp"

namespace shockmix {

ExitCode selftest_command(const Arguments& arguments) {
  const Programs programs(arguments.program, arguments.reference, arguments.device);
  SelftestRequest request{{arguments.inputs, arguments.settings},
                          arguments.parts.empty() ? selftest_parts : arguments.parts,
                          arguments.folder ? Path(*arguments.folder) : fresh_folder("selftest"),
                          arguments.overwrite};
  request.trials.quick = arguments.quick;
  if (arguments.steps > 0) request.trials.steps = arguments.steps;
  device_names();  // While this process holds a GPU's driver open, each of the others starts sooner.
  return run_selftest(programs, request) ? ExitCode::done : ExitCode::failed;
}

}  // namespace shockmix
