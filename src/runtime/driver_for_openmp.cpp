#include <Kokkos_Core.hpp>

#include "runtime/driver.hpp"
#include "support/machine.hpp"

namespace shockmix::driver {

std::vector<Device> devices() { return {{cpu_name()}}; }
void start(int /*device*/) { start_kokkos(-1); }
double free_bytes(int /*device*/) { return free_host_bytes(); }
std::string refusal() { return {}; }
bool shares_memory() { return true; }

using PinnedSpace = Kokkos::HostSpace;

void* allocate_pinned(std::size_t bytes) { return PinnedSpace().allocate(bytes); }
void free_pinned(void* memory, std::size_t bytes) { PinnedSpace().deallocate(memory, bytes); }

}  // namespace shockmix::driver
