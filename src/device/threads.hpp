#pragma once

namespace shockmix {

/// Call before there is a Runtime. It does nothing in a build for a GPU.
void set_host_threads(int count);

}  // namespace shockmix
