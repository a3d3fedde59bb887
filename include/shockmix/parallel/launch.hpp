// The one way to launch a kernel, and to reduce over a team. Kokkos alone does neither safely on a GPU.
#pragma once

#include <exception>

#include "shockmix/mesh/tiles.hpp"

namespace shockmix {

/// Throws if the device has refused a launch since the last call.
void check_launch();
/// Throws an error that names the kernel, the device and the cause.
[[noreturn]] void fail_launch(const char* label, const std::exception& cause);

/// As Kokkos::parallel_for, which lets a refused launch pass as if it had run.
template <class Policy, class Kernel>
void launch_kernel(const char* label, const Policy& policy, const Kernel& kernel) {
  try {
    Kokkos::parallel_for(label, policy, kernel);
    if constexpr (backend.is_gpu) check_launch();
  } catch (const std::exception& cause) {
    fail_launch(label, cause);
  }
}

/// Every thread of the team must call this, and gets the result.
template <class Reducer> SHOCKMIX_INLINE void reduce_over(const Team& team, const Reducer& reducer) {
  team.team_reduce(reducer);
  // Before Kokkos 3.7, a warp could start the next reduction while another still read the result of this one.
  if constexpr (backend.is_gpu && KOKKOS_VERSION < 30700) team.team_barrier();
}

}  // namespace shockmix
