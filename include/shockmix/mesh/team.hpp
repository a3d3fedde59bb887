// A team is the threads that work on one tile together. A GPU's is that of Kokkos. A CPU's is one thread, except in the
// tests of a GPU's barriers.
#pragma once

#include "shockmix/mesh/span.hpp"

namespace shockmix {

/// Every GPU gives a team at least 48 kB, of which Kokkos takes a little. This also fits a CPU's first-level cache.
inline constexpr int max_scratch_bytes = 32 * 1024;
/// With more for each warp, a multiprocessor that has 64 kB would leave some of its four units idle.
inline constexpr int max_scratch_of_warp = 16 * 1024;
inline constexpr int scratch_alignment = 64;

#ifdef SHOCKMIX_IN_GPU_COMPILER

using Team = Kokkos::TeamPolicy<>::member_type;

/// A kernel may call this once. Its launch must have asked for these bytes, which include room for the alignment.
template <class T> SHOCKMIX_INLINE T* scratch_of(const Team& team, int bytes) {
  return static_cast<T*>(team.team_shmem().get_shmem_aligned(bytes - scratch_alignment, scratch_alignment));
}

#else

/// The methods have the names that Kokkos gives them.
class Team {
 public:
  static constexpr int most_threads = 32;

  struct Shared {
    alignas(scratch_alignment) char scratch[max_scratch_bytes];
    double to_reduce[most_threads];
  };

  Team(int number, Shared& shared, int rank = 0, int size = 1)
      : shared_(shared), number_(number), rank_(rank), size_(size) {}

  int league_rank() const { return number_; }
  int team_rank() const { return rank_; }
  int team_size() const { return size_; }
  void team_barrier() const {
    if (size_ > 1) wait_for_all();
  }
  Shared& shared() const { return shared_; }

 private:
  static void wait_for_all();

  Shared& shared_;
  int number_, rank_, size_;
};

template <class T> T* scratch_of(const Team& team, int /*bytes*/) {
  return reinterpret_cast<T*>(team.shared().scratch);
}

#endif

}  // namespace shockmix
