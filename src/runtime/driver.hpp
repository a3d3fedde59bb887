// What shockmix asks of a back end behind Kokkos's back. Each has a file driver_for_NAME.cpp, of which a build takes
// one.
#pragma once

#include <string>
#include <vector>

namespace shockmix::driver {

struct Device {
  std::string name;
  std::string obstacle{};          ///< why this build cannot run on it; empty if it can
  double resident_threads = 0;     ///< for each of which the driver sets aside a kernel's local memory
  bool is_slow_in_double = false;  ///< it has a 16th of its single-precision rate or less
};

/// In the order in which --device counts them. Throws, with the cause, if there is none.
std::vector<Device> devices();
/// Initialises Kokkos.
void start(int device);
double free_bytes(int device);
/// Why a launch since the last call was refused; empty if none was.
std::string refusal();
/// Whether another process can map the memory of a View, as an MPI does to send from it.
bool shares_memory();
/// Takes memory of the host that kernels can write. Throws if there is none.
void* allocate_pinned(std::size_t bytes);
void free_pinned(void* memory, std::size_t bytes);

/// For start(). Kokkos sees none of the user's arguments, and takes its own choice of device if that is negative.
void start_kokkos(int device);

}  // namespace shockmix::driver
