#pragma once

#include <string>

namespace shockmix {

std::string cpu_name();

/// Returns what this process may still take, within its container's and its own limits, or infinity if that is unknown.
double free_host_bytes();

}  // namespace shockmix
