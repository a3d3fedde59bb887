// A CPU runs the kernels of the models in these two loops.
#include "shockmix/parallel/launch.hpp"

#ifndef SHOCKMIX_IN_GPU_COMPILER

namespace shockmix {

/// A thread that runs out of teams takes some of another's.
void run_teams(const char* label, int teams, int threads, int scratch_bytes, const void* kernel,
               void (*call)(const void*, const Team&)) {
  if (teams == 0) return;
  Kokkos::TeamPolicy<Kokkos::Schedule<Kokkos::Dynamic>> policy(teams, threads);
  if (scratch_bytes > 0) policy.set_scratch_size(0, Kokkos::PerTeam(scratch_bytes));
  launch_kernel(label, policy, [=](const Team& team) { call(kernel, team); });
}

void run_range(const char* label, Index count, const void* kernel, void (*call)(const void*, Index, Index)) {
  constexpr Index run = 32;
  launch_kernel(label, Kokkos::RangePolicy<Kokkos::IndexType<Index>>(0, divide_up(count, run)),
                [=](Index n) { call(kernel, n * run, min((n + 1) * run, count)); });
}

}  // namespace shockmix

#endif
