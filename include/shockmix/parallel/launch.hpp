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

/// Kokkos hands a GPU any kernel of over 512 bytes through constant memory, for which the host must wait until the last
/// such kernel has ended. A kernel that is passed as an argument needs no wait. But if it takes the address of one of
/// its members, as for a call that is not inlined, each thread makes a copy of it.
enum class Passing { by_size, as_argument };
/// The arguments may take 4 kB, of which the policy needs some.
inline constexpr std::size_t most_argument_bytes = 3900;

#ifdef SHOCKMIX_IN_GPU_COMPILER

template <Passing How, class Policy, class Kernel>
void launch_passing(const char* label, const Policy& policy, const Kernel& kernel) {
  namespace kokkos = Kokkos::Experimental;
  if constexpr (How == Passing::as_argument && sizeof(Kernel) <= most_argument_bytes)
    launch_kernel(label, kokkos::require(policy, kokkos::WorkItemProperty::HintLightWeight), kernel);
  else launch_kernel(label, policy, kernel);
}

/// This puts a kernel's threads and scratch into its name, where scripts/kernel-report finds them.
template <class Kernel, int Threads, int ScratchBytes> struct Sized : Kernel {
#ifndef SHOCKMIX_DEVICE_PASS
  // Only the device runs the kernel. This hides it, so that it is not compiled for the host as well.
  KOKKOS_INLINE_FUNCTION void operator()(const Team&) const {}
#endif
};

/// Calls kernel(team) for each of so many teams. The compiler is told the size of a team, or it would share out the
/// registers for the largest. No more than one team may be asked of a multiprocessor, as Kokkos refuses the launch on
/// a card whose shared memory holds fewer.
template <int Threads, int ScratchBytes, Passing How = Passing::by_size, class Kernel>
void launch_teams(const char* label, int teams, const Kernel& kernel) {
  if (teams == 0) return;
  Kokkos::TeamPolicy<Kokkos::Schedule<Kokkos::Dynamic>, Kokkos::LaunchBounds<Threads, 1>> policy(teams, Threads);
  if (ScratchBytes > 0) policy.set_scratch_size(0, Kokkos::PerTeam(ScratchBytes));
  launch_passing<How>(label, policy, Sized<Kernel, Threads, ScratchBytes>{kernel});
}

/// Calls kernel(n) for each n below `count`.
template <Passing How = Passing::by_size, class Kernel>
void launch_range(const char* label, Index count, const Kernel& kernel) {
  if (count > 0) launch_passing<How>(label, Kokkos::RangePolicy<Kokkos::IndexType<Index>>(0, count), kernel);
}

/// Every thread of the team must call this, and gets the result.
template <class Reducer> SHOCKMIX_INLINE void reduce_over(const Team& team, const Reducer& reducer) {
  team.team_reduce(reducer);
  // Before Kokkos 3.7, a warp could start the next reduction while another still read the result of this one.
  if constexpr (KOKKOS_VERSION < 30700) team.team_barrier();
}

#else

// A CPU calls its kernels through a pointer, once for each tile or run of cells, so that its loops are compiled once
// and not for each of several hundred kernels.
void run_teams(const char* label, int teams, int threads, const void* kernel,
               void (*call)(const void* kernel, const Team& team));
void run_range(const char* label, Index count, const void* kernel,
               void (*call)(const void* kernel, Index first, Index end));

template <int Threads, int ScratchBytes, Passing = Passing::by_size, class Kernel>
void launch_teams(const char* label, int teams, const Kernel& kernel) {
  static_assert(Threads <= Team::most_threads && ScratchBytes <= max_scratch_bytes);
  run_teams(label, teams, Threads, &kernel,
            [](const void* erased, const Team& team) { (*static_cast<const Kernel*>(erased))(team); });
}

template <Passing = Passing::by_size, class Kernel>
void launch_range(const char* label, Index count, const Kernel& kernel) {
  run_range(label, count, &kernel, [](const void* erased, Index first, Index end) {
    for (Index n = first; n < end; ++n) (*static_cast<const Kernel*>(erased))(n);
  });
}

template <class Reducer> void reduce_over(const Team& team, const Reducer& reducer) {
  using Value = typename Reducer::value_type;
  if (team.team_size() == 1) return;
  double* values = team.shared().to_reduce;
  values[team.team_rank()] = reducer.reference();
  team.team_barrier();
  reducer.reference() = Value(values[0]);
  for (int rank = 1; rank < team.team_size(); ++rank) reducer.join(reducer.reference(), Value(values[rank]));
  team.team_barrier();
}

#endif

}  // namespace shockmix
