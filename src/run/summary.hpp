#pragma once

#include "run/run.hpp"

namespace shockmix {

/// The text of summary.json. `error` is empty unless the run failed.
std::string summary_text(const RunResult& result, const std::string& status, const std::string& error);

}  // namespace shockmix
