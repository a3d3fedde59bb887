#include "domain/transfer.hpp"

#include <cstring>
#include <utility>

#include "domain/pinned.hpp"
#include "shockmix/parallel/launch.hpp"

namespace shockmix {
namespace {

/// A CPU copies on one thread, because Kokkos's threads would wait long for each other on a busy machine.
template <class ToSpace, class FromSpace> void copy_between(void* to, const void* from, std::size_t count) {
  if (count == 0) return;
  if constexpr (backend.is_gpu) {
    Kokkos::deep_copy(
        Kokkos::View<char*, ToSpace, Kokkos::MemoryUnmanaged>(static_cast<char*>(to), count),
        Kokkos::View<const char*, FromSpace, Kokkos::MemoryUnmanaged>(static_cast<const char*>(from), count));
  } else {
    std::memcpy(to, from, count);
  }
}

}  // namespace

struct CopyBytes {
  char* to;
  const char* from;

  KOKKOS_INLINE_FUNCTION void operator()(Index n) const { to[n] = from[n]; }
};

/// A short list waits in pinned memory for a kernel that fetches it, so the host need not wait until that memory is
/// full.
void copy_bytes_to_device(void* to, const void* from, std::size_t count) {
  constexpr Index room = 4 << 20, line = 64;
  if (!backend.is_gpu || Index(count) > room / 4)
    return copy_between<Kokkos::DefaultExecutionSpace::memory_space, Kokkos::HostSpace>(to, from, count);
  if (count == 0) return;
  static Pinned<char> waiting;
  static Index used = 0;
  if (waiting.size == 0) {
    waiting = Pinned<char>(room);
    Kokkos::push_finalize_hook([] { waiting = Pinned<char>(); });
  }
  if (used + Index(count) > room) {
    Kokkos::fence();
    used = 0;
  }
  char* place = waiting.data + std::exchange(used, used + round_up(Index(count), line));
  std::memcpy(place, from, count);
  launch_range("shockmix::upload", Index(count), CopyBytes{static_cast<char*>(to), place});
}

void copy_bytes_to_host(void* to, const void* from, std::size_t count) {
  copy_between<Kokkos::HostSpace, Kokkos::DefaultExecutionSpace::memory_space>(to, from, count);
}

}  // namespace shockmix
