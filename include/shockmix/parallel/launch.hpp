// Every kernel is launched here, and every reduction over a team is made here. Kokkos alone does neither safely on a
// GPU.
#pragma once

#include <exception>

#include "shockmix/mesh/tiles.hpp"

/// This marks host code that only sets up a launch. It is compiled for size, which keeps the build short.
#define SHOCKMIX_SETUP __attribute__((cold))

namespace shockmix {

/// Throws if the device has refused a launch since the last call.
void check_launch();
/// Throws an error that names the kernel, the device and the cause.
[[noreturn]] void fail_launch(const char* label, const std::exception& cause);

/// This is Kokkos::parallel_for, except that a refused launch does not pass as if it had run.
template <class Policy, class Kernel>
void launch_kernel(const char* label, const Policy& policy, const Kernel& kernel) {
  try {
    Kokkos::parallel_for(label, policy, kernel);
    if constexpr (backend.is_gpu) check_launch();
  } catch (const std::exception& cause) {
    fail_launch(label, cause);
  }
}

#ifdef SHOCKMIX_IN_GPU_COMPILER

/// This puts a kernel's threads and scratch into its name, where scripts/kernel-report finds them.
template <class Kernel, int Threads, int ScratchBytes> struct Sized : Kernel {};

/// Calls kernel(team) for each of so many teams. The compiler is told the size of a team, or it would share out the
/// registers for the largest. No more than one team may be asked of a multiprocessor, as Kokkos refuses the launch on
/// a card whose shared memory holds fewer.
template <int Threads, int ScratchBytes, class Kernel>
void launch_teams(const char* label, int teams, const Kernel& kernel) {
  if (teams == 0) return;
  Kokkos::TeamPolicy<Kokkos::Schedule<Kokkos::Dynamic>, Kokkos::LaunchBounds<Threads, 1>> policy(teams, Threads);
  if (ScratchBytes > 0) policy.set_scratch_size(0, Kokkos::PerTeam(ScratchBytes));
  launch_kernel(label, policy, Sized<Kernel, Threads, ScratchBytes>{kernel});
}

/// Calls kernel(n) for each n below `count`.
template <class Kernel> void launch_range(const char* label, Index count, const Kernel& kernel) {
  launch_kernel(label, Kokkos::RangePolicy<Kokkos::IndexType<Index>>(0, count), kernel);
}

#else

// A CPU calls its kernels through a pointer, once for each tile or run of cells, so that Kokkos's loops are compiled
// once and not for each of several hundred kernels.
void run_teams(const char* label, int teams, int threads, int scratch_bytes, const void* kernel,
               void (*call)(const void* kernel, const Team& team));
void run_range(const char* label, Index count, const void* kernel,
               void (*call)(const void* kernel, Index first, Index end));

template <int Threads, int ScratchBytes, class Kernel>
void launch_teams(const char* label, int teams, const Kernel& kernel) {
  run_teams(label, teams, Threads, ScratchBytes, &kernel,
            [](const void* erased, const Team& team) { (*static_cast<const Kernel*>(erased))(team); });
}

template <class Kernel> void launch_range(const char* label, Index count, const Kernel& kernel) {
  run_range(label, count, &kernel, [](const void* erased, Index first, Index end) {
    for (Index n = first; n < end; ++n) (*static_cast<const Kernel*>(erased))(n);
  });
}

#endif

/// Every thread of the team must call this, and gets the result.
template <class Reducer> SHOCKMIX_INLINE void reduce_over(const Team& team, const Reducer& reducer) {
  team.team_reduce(reducer);
  // Before Kokkos 3.7, a warp could start the next reduction while another still read the result of this one.
  if constexpr (backend.is_gpu && KOKKOS_VERSION < 30700) team.team_barrier();
}

}  // namespace shockmix
