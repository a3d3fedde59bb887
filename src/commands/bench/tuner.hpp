#pragma once

#include "commands/bench/workload.hpp"
#include "support/error.hpp"

namespace shockmix {

/// Times the launch shapes in each precision, prints them, and keeps the best for later runs. It keeps nothing and
/// fails if a shape changes the fields. Throws InputError.
ExitCode tune(const Workload& workload, bool quiet);

}  // namespace shockmix
