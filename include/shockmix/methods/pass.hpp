#pragma once

#include "shockmix/methods/census.hpp"
#include "shockmix/methods/wave_propagation.hpp"

namespace shockmix {

/// What one kernel launch over the field is to do.
template <class Real> struct Pass {
  Field<Real> from, to;
  Kokkos::View<Block*> blocks;
  Tiles tiles;
  Ledger ledger;
  double dt;
  int axis;
  Geometry geometry;  ///< cartesian unless `axis` is radial
  Resolution resolution;
  bool count;      ///< take the census of the new state, and not just check it
  bool look_only;  ///< take the census of `from`, and write nothing
};

/// On a CPU, a thread that runs out of tiles takes some of another's.
template <class March, class Kernel> void launch_teams(const char* label, const Tiles& tiles, const Kernel& kernel) {
  if (tiles.size() == 0) return;
  Kokkos::TeamPolicy<Kokkos::Schedule<Kokkos::Dynamic>> policy(tiles.size(), March::team_size());
  if (March::scratch_bytes > 0) policy.set_scratch_size(0, Kokkos::PerTeam(March::scratch_bytes));
  Kokkos::parallel_for(label, policy, kernel);
}

}  // namespace shockmix
