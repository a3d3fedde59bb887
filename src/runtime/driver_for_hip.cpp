#include <hip/hip_runtime.h>

#include <Kokkos_Core.hpp>
#include <stdexcept>

#include "runtime/driver.hpp"

namespace shockmix::driver {
namespace {

void require(hipError_t error) {
  if (error != hipSuccess) throw std::runtime_error(hipGetErrorString(error));
}

}  // namespace

std::vector<Device> devices() {
  int count = 0;
  require(hipGetDeviceCount(&count));
  std::vector<Device> found(count);
  for (int device = 0; device < count; ++device) {
    hipDeviceProp_t card{};
    require(hipGetDeviceProperties(&card, device));
    const bool is_rdna = card.major >= 10;
    found[device] = {card.name, "", double(card.multiProcessorCount) * card.maxThreadsPerMultiProcessor, is_rdna};
  }
  return found;
}

void start(int device) { start_kokkos(device); }

double free_bytes(int /*device*/) {
  std::size_t free = 0, total = 0;
  require(hipMemGetInfo(&free, &total));
  return double(free);
}

std::string refusal() {
  const hipError_t error = hipGetLastError();
  return error == hipSuccess ? "" : hipGetErrorString(error);
}

bool shares_memory() { return true; }

#if KOKKOS_VERSION >= 40000
using PinnedSpace = Kokkos::HIPHostPinnedSpace;
#else
using PinnedSpace = Kokkos::Experimental::HIPHostPinnedSpace;
#endif
void* allocate_pinned(std::size_t bytes) { return PinnedSpace().allocate(bytes); }
void free_pinned(void* memory, std::size_t bytes) { PinnedSpace().deallocate(memory, bytes); }

}  // namespace shockmix::driver
