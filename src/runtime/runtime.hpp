// Kokkos and the hardware, for code that is compiled without them.
#pragma once

#include <string>
#include <vector>

#include "shockmix/core/backend.hpp"

namespace shockmix {

/// Kokkos runs for as long as this lives. Throws InputError if there is no such device.
class Runtime {
 public:
  explicit Runtime(int device = 0);
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;
  ~Runtime();
};

std::string kokkos_version();
/// The GPUs, or the one CPU. Needs no Runtime.
std::vector<std::string> device_names();
/// What the driver says, if there are none.
std::string why_no_device();
int host_threads();
/// Call before there is a Runtime. It does nothing in a build for a GPU.
void set_host_threads(int count);
/// That those threads may run on.
int host_processors();
/// The CPUs of all OpenMP's places, if it binds threads, and else none. It then keeps the main thread to one place.
std::vector<int> bound_cpus();
/// Of doubles, in one SIMD pack; 1 on a GPU.
int simd_width();

/// The device of the Runtime that is alive.
std::string device_name();
double free_device_bytes();
/// The most threads that a GPU holds at once; 0 for a CPU.
double resident_threads();
/// Whether it is a GPU that has only a small part of its single-precision rate in double.
bool device_is_slow_in_double();
/// Whether an MPI that knows the GPU can send from its memory.
bool device_memory_is_shareable();

}  // namespace shockmix
