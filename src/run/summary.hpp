#pragma once

#include "run/run.hpp"
#include "support/json.hpp"

namespace shockmix {

/// Returns the keys `ranks`, `mpi` and `p4est`. The last two are versions, and null in a build without them.
Json ranks_json();

/// Returns the text of summary.json. `error` is empty unless the run failed.
std::string summary_text(const RunResult& result, const std::string& status, const std::string& error);

/// This is the summary of a run that was stopped before it had a state.
std::string unpainted_summary_text(const Case& setup);

}  // namespace shockmix
