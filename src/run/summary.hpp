#pragma once

#include "run/run.hpp"
#include "support/json.hpp"

namespace shockmix {

/// `ranks`, and the versions `mpi` and `p4est`, which are null in a build without them.
Json ranks_json();

/// The text of summary.json. `error` is empty unless the run failed.
std::string summary_text(const RunResult& result, const std::string& status, const std::string& error);

}  // namespace shockmix
