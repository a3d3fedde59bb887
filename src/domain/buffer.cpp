#include "domain/buffer.hpp"

namespace shockmix {

std::shared_ptr<void> allocate_on_device(const char* label, std::size_t bytes) {
  if (bytes == 0) return {};
  return {Kokkos::kokkos_malloc(label, bytes), [](void* memory) {
            Kokkos::fence();
            Kokkos::kokkos_free(memory);
          }};
}

}  // namespace shockmix
