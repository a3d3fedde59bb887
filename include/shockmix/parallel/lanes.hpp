// There are two ways to spread a tile's inner loop over hardware. Kernels are written once, against either.
#pragma once

#include "shockmix/mesh/tiles.hpp"

#ifndef SHOCKMIX_IN_GPU_COMPILER
#include "shockmix/core/pack.hpp"
#endif

namespace shockmix {

struct TeamBarrier {
  SHOCKMIX_INLINE static void wait([[maybe_unused]] const Team& team, int /*after_phase*/) {
#ifdef SHOCKMIX_IN_PTX
    __syncthreads();  // Kokkos would first ask whether the team is a whole block, as ours always are.
#else
    team.team_barrier();
#endif
  }
};

/// In a GPU's mapping, each thread of a team is one lane. It runs on a CPU too, which is how its barriers are tested.
template <class Real, class Barrier = TeamBarrier> struct ThreadLanes {
  using Value = Real;
  static constexpr int width = 1;  ///< lanes in a Value
  static constexpr int depth = 1;  ///< Values that a thread owns in a march across rows
  static constexpr int most_threads = 128;
  static constexpr bool on_cpu = false;

  struct Scope {
    SHOCKMIX_INLINE Scope() {}  // NOLINT: with a constructor, a kernel's unused Scope draws no warning
  };

  SHOCKMIX_INLINE static void wait(const Team& team, int after_phase) { Barrier::wait(team, after_phase); }

  /// Returns the size of a team for a loop of so many lanes.
  static constexpr int team_size(int lanes) { return round_up(lanes, 32); }

  /// Calls each phase, as phase(i), for each Value of the lanes i < n. There are no more lanes than threads.
  /// With `Shared`, a phase may read what the one before it wrote for lower lanes.
  template <bool Shared, class... Phases>
  SHOCKMIX_INLINE static void chain(const Team& team, int n, const Phases&... phases) {
    const int i = team.team_rank();
    int done = 0;
    const auto run = [&](const auto& phase) SHOCKMIX_LAMBDA_INLINE {
      if (i < n) phase(i);
      if (Shared && ++done < int(sizeof...(Phases))) wait(team, done - 1);
    };
    (run(phases), ...);
  }
  template <class F> SHOCKMIX_INLINE static void each(const Team& team, int n, const F& f) {
    for (int i = team.team_rank(); i < n; i += team.team_size()) f(i);
  }
  SHOCKMIX_INLINE static void prefetch(const Real* data) { SHOCKMIX_GPU_PREFETCH(data); }
};

#ifdef SHOCKMIX_IN_GPU_COMPILER
template <class Real> using DefaultLanes = ThreadLanes<Real>;
#else
/// In a CPU's mapping, a team is one thread, and its lanes are those of SIMD packs. Loops cover whole packs.
template <class Real> struct SimdLanes {
  using Value = Pack<Real>;
  static constexpr int width = width_of<Value>;
  static constexpr int depth = 4;
  static constexpr int most_threads = 1;
  static constexpr bool on_cpu = true;

  using Scope = simd::FlushToZero;

  static constexpr int team_size(int) { return 1; }

  template <class F> SHOCKMIX_INLINE static void each(const Team&, int n, const F& f) {
    for (int i = 0; i < n; i += width) f(i);
  }

  template <bool Shared, class... Phases>
  SHOCKMIX_INLINE static void chain(const Team& team, int n, const Phases&... phases) {
    (each(team, n, phases), ...);
  }
  SHOCKMIX_INLINE static void prefetch(const Real* data) {
    __builtin_prefetch(data, 0, 2);
    asm volatile("");  // GCC drops the calls of a function that only prefetches, as it sees no effect.
  }
};

template <class Real> using DefaultLanes = SimdLanes<Real>;
#endif

/// Calls f(cell, live) for each Value of a tile. The cell counts in its block, and so many lanes from it on are the
/// tile's.
template <class Lanes, class F> SHOCKMIX_INLINE void for_each_value(const Team& team, const Tile& tile, const F& f) {
  const Int3& count = tile.cells.count;
  const auto take = [&](int i, int row) SHOCKMIX_LAMBDA_INLINE {
    f(tile.cells.first + Int3{i, row % count[1], row / count[1]}, count[0] - i);
  };
  if constexpr (Lanes::on_cpu) {
    for (int row = 0; row < count[1] * count[2]; ++row)
      Lanes::each(team, count[0], [&](int i) SHOCKMIX_LAMBDA_INLINE { take(i, row); });
  } else {  // Threads take the rows end to end, so that short ones leave none idle.
    Lanes::each(team, int(tile.cells.size()), [&](int n) SHOCKMIX_LAMBDA_INLINE { take(n % count[0], n / count[0]); });
  }
}

}  // namespace shockmix
