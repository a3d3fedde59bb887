#include <Kokkos_Core.hpp>
#include <algorithm>
#include <iostream>
#include <stdexcept>

#include "runtime/driver.hpp"

namespace shockmix::driver {
namespace {

namespace info = sycl::info::device;

/// The devices that Kokkos counts: from version 4.3 on all that there are, unless it is built for Intel's GPUs alone.
std::vector<sycl::device> counted_by_kokkos() {
#if KOKKOS_VERSION >= 40300 && !defined(KOKKOS_ARCH_INTEL_GPU)
  return sycl::device::get_devices();
#else
  return sycl::device::get_devices(sycl::info::device_type::gpu);
#endif
}

/// The GPUs, or else whatever there is, such as a CPU's OpenCL runtime. A GPU may be listed once for Level Zero and
/// once for OpenCL, so only the first one's interface counts.
std::vector<sycl::device> offered() {
  std::vector<sycl::device> all = sycl::device::get_devices(sycl::info::device_type::gpu);
  if (all.empty()) all = sycl::device::get_devices();
  if (all.empty())
    throw std::runtime_error("SYCL lists no device. Install Intel's compute runtime; sycl-ls shows them");
  const auto is_twin = [first = all[0].get_backend()](const sycl::device& one) { return one.get_backend() != first; };
  all.erase(std::remove_if(all.begin(), all.end(), is_twin), all.end());
  return all;
}

}  // namespace

std::vector<Device> devices() {
  std::vector<Device> found;
  for (const sycl::device& device : offered()) {
    // An execution unit of Intel's holds 8 threads of 16 lanes.
    found.push_back({device.get_info<info::name>(), device.has(sycl::aspect::fp64) ? "" : "it has no double precision",
                     128.0 * device.get_info<info::max_compute_units>()});
  }
  return found;
}

void start(int device) {
  const std::vector<sycl::device> counted = counted_by_kokkos();
  const auto place = std::find(counted.begin(), counted.end(), offered().at(device));
  std::cout.setstate(std::ios::failbit);  // Kokkos 3.4 describes the device there.
  start_kokkos(place == counted.end() ? -1 : int(place - counted.begin()));
  std::cout.clear();
}

double free_bytes(int device) {
  const sycl::device chosen = offered().at(device);
  if (chosen.has(sycl::aspect::ext_intel_free_memory))
    return double(chosen.get_info<sycl::ext::intel::info::device::free_memory>());
  return double(chosen.get_info<info::global_mem_size>());
}

/// SYCL throws when it refuses a launch.
std::string refusal() { return {}; }

bool shares_memory() { return true; }

#if KOKKOS_VERSION >= 40500
using PinnedSpace = Kokkos::SYCLHostUSMSpace;
#else
using PinnedSpace = Kokkos::Experimental::SYCLSharedUSMSpace;
#endif
void* allocate_pinned(std::size_t bytes) { return PinnedSpace().allocate(bytes); }
void free_pinned(void* memory, std::size_t bytes) { PinnedSpace().deallocate(memory, bytes); }

}  // namespace shockmix::driver
