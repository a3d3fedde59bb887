#include <cuda_runtime.h>

#include <Kokkos_Core.hpp>
#include <stdexcept>

#include "runtime/driver.hpp"

namespace shockmix::driver {
namespace {

/// The build's architecture, as 86 for sm_86.
constexpr int built_for = SHOCKMIX_COMPUTE_CAPABILITY;

void require(cudaError_t error) {
  if (error != cudaSuccess) throw std::runtime_error(cudaGetErrorString(error));
}

std::string version_text(int version) {
  return std::to_string(version / 1000) + '.' + std::to_string(version % 1000 / 10);
}

std::string driver_complaint() {
  int version = 0;
  require(cudaDriverGetVersion(&version));
  if (version == 0) return "NVIDIA's driver is not installed";
  return "NVIDIA's driver is too old: it knows CUDA " + version_text(version) + ", and this build needs " +
         version_text(CUDART_VERSION) + ". Update the driver, or build with an older CUDA toolkit";
}

/// The driver compiles older code for a newer card, but Kokkos before 3.7 aborts unless both are of one generation.
std::string obstacle(const cudaDeviceProp& card) {
  const int capability = 10 * card.major + card.minor;
  const bool too_new = KOKKOS_VERSION < 30700 && card.major > built_for / 10;
  if (capability >= built_for && !too_new) return {};
  const std::string wanted = "sm_" + std::to_string(capability);
  return "it is an " + wanted + ", and the kernels are for sm_" + std::to_string(built_for) +
         ". Build with SHOCKMIX_GPU_ARCH=" + wanted + (too_new ? " and Kokkos 4" : "");
}

}  // namespace

std::vector<Device> devices() {
  int count = 0;
  const cudaError_t error = cudaGetDeviceCount(&count);
  if (error == cudaErrorInsufficientDriver) throw std::runtime_error(driver_complaint());
  require(error);
  std::vector<Device> found;
  for (int device = 0; device < count; ++device) {
    cudaDeviceProp card{};
    require(cudaGetDeviceProperties(&card, device));
    const bool is_for_data_centres =
        card.minor == 0 && card.major <= 10;  // These are sm_60, sm_70 and so on to sm_100.
    found.push_back({card.name, obstacle(card), double(card.multiProcessorCount) * card.maxThreadsPerMultiProcessor,
                     !is_for_data_centres});
  }
  return found;
}

void start(int device) { start_kokkos(device); }

double free_bytes(int /*device*/) {
  std::size_t free = 0, total = 0;
  require(cudaMemGetInfo(&free, &total));
  return double(free);
}

std::string refusal() {
  const cudaError_t error = cudaGetLastError();
  if (error == cudaErrorMemoryAllocation) return "there is no room for its local memory. Take a smaller grid";
  return error == cudaSuccess ? "" : cudaGetErrorString(error);
}

/// CUDA's interprocess communication refuses what cudaMallocAsync has allocated, as Kokkos 4.2 to 4.4 have it do.
bool shares_memory() {
#ifdef KOKKOS_ENABLE_IMPL_CUDA_MALLOC_ASYNC
  return false;
#else
  return true;
#endif
}

using PinnedSpace = Kokkos::CudaHostPinnedSpace;

void* allocate_pinned(std::size_t bytes) { return PinnedSpace().allocate(bytes); }
void free_pinned(void* memory, std::size_t bytes) { PinnedSpace().deallocate(memory, bytes); }

}  // namespace shockmix::driver
