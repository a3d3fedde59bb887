#pragma once

#include <string>

namespace shockmix {

std::string cpu_name();

/// Returns what this process may still take, within its container's and its own limits, or infinity if that is unknown.
double free_host_bytes();

/// Output goes through buffers of a few megabytes, one slab of cells after the other. This has the C library keep such
/// memory when it is freed, as the system would clear its pages anew each time.
void reuse_freed_memory();

}  // namespace shockmix
