// A timing in a process of its own, for what is fixed when a process starts, such as its number of threads.
#pragma once

#include "commands/bench/workload.hpp"
#include "support/process.hpp"

namespace shockmix {

/// Why a child could not run this workload; empty if it can.
std::string obstacle_to_children(const Workload& workload);

/// The launcher, mpirun or the words of SHOCKMIX_LAUNCHER, for so many ranks of one thread.
Command on_ranks(int ranks);

/// The report of `shockmix bench --only timing`, from this same executable. The words of `launch`, if any, go before
/// the executable's name. Throws InputError if the child does, and another exception if it gives no report.
Json time_in_child(const Workload& workload, Command launch);

}  // namespace shockmix
