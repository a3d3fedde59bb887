#include "domain/transfer.hpp"

#include <cstring>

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

void copy_bytes_to_device(void* to, const void* from, std::size_t count) {
  copy_between<Kokkos::DefaultExecutionSpace::memory_space, Kokkos::HostSpace>(to, from, count);
}

void copy_bytes_to_host(void* to, const void* from, std::size_t count) {
  copy_between<Kokkos::HostSpace, Kokkos::DefaultExecutionSpace::memory_space>(to, from, count);
}

}  // namespace shockmix
