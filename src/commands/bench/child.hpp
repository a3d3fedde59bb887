// Some settings, such as the number of threads, are fixed when a process starts. Each is timed in a child process.
#pragma once

#include "commands/bench/workload.hpp"
#include "support/process.hpp"

namespace shockmix {

/// Returns why a child could not run this workload, or an empty text if it can.
std::string obstacle_to_children(const Workload& workload);

/// Returns the launcher's command for so many ranks of one thread each: mpirun, or the words of SHOCKMIX_LAUNCHER.
Command on_ranks(int ranks);

/// Runs `shockmix bench --only timing` with this same executable, after any words of `launch`, and returns its report.
/// Throws InputError if the child does, and another exception if it gives no report.
Json time_in_child(const Workload& workload, Command launch);

}  // namespace shockmix
