#pragma once

#include <string>

namespace shockmix {

std::string cpu_name();

/// What this process may still take, within its container's and its own limits. Infinite if unknown.
double free_host_bytes();

}  // namespace shockmix
