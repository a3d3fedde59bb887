#pragma once

#include "shockmix/kernels/reductions.hpp"
#include "shockmix/kernels/wave_propagation.hpp"
#include "shockmix/mesh/field.hpp"
#include "shockmix/parallel/lanes.hpp"
#include "shockmix/parallel/launch.hpp"

namespace shockmix {

/// What one kernel launch over the field is to do.
template <class Real> struct KernelArgs {
  Field<Real> from, to;
  Kokkos::View<Block*> blocks;
  Tiles tiles;
  Reductions reductions;
  double dt;
  int axis;
  Geometry geometry;  ///< cartesian unless `axis` is radial
  Resolution resolution;
  double min_pressure;          ///< minus infinity for none
  Kokkos::View<Real*> seams{};  ///< [velocity, then each variable][record]; empty unless there are seams
  Index seam_pitch = 0;
  Vec<int, 2> corrected_axes = {0, -1};  ///< the first and the last whose seams are corrected after the pass
  int number = 0;                        ///< within its step
  bool count = false;                    ///< take the census of the new state, and not just check it
  Field<Real> buffer{};                  ///< between two fused sweeps
  bool from_is_cached = false, to_is_cached = false;  ///< that field is the buffer
  int sole = -1;  ///< for a model of one material in a field of two: which one it is
};

/// What makes a pass a Runge-Kutta stage: to = start + weight (Euler step of from - start).
template <class Real> struct RkStage {
  Field<Real> start;
  double weight;
  bool defer_check;  ///< leave the check of the new state to the next stage, which has to close it anyway
};

/// Of a pass that only looks at the cells.
inline constexpr TileShape looking_tiles = {{1024, 32, 1}, 1};

/// Puts a kernel's threads and scratch into its name, where scripts/kernel-report finds them.
template <class Kernel, int Threads, int ScratchBytes> struct Sized : Kernel {};

/// On a CPU, a thread that runs out of tiles takes some of another's. A GPU's compiler is told the size of a team, or
/// it would share out the registers for the largest. No more than one team may be asked of a multiprocessor: Kokkos
/// refuses the launch on a card whose shared memory holds fewer.
template <class March, class Kernel> void launch_teams(const char* label, const Tiles& tiles, const Kernel& kernel) {
  if (tiles.size() == 0) return;
  constexpr int threads = March::team_size();
  Kokkos::TeamPolicy<Kokkos::Schedule<Kokkos::Dynamic>, Kokkos::LaunchBounds<threads, 1>> policy(tiles.size(), threads);
  if (March::scratch_bytes > 0) policy.set_scratch_size(0, Kokkos::PerTeam(March::scratch_bytes));
  launch_kernel(label, policy, Sized<Kernel, threads, March::scratch_bytes>{kernel});
}

template <class Kernel> void launch(const Kernel& kernel) {
  launch_teams<typename Kernel::March>(kernel.label(), kernel.pass().tiles, kernel);
}

}  // namespace shockmix
