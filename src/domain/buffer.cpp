#include "domain/buffer.hpp"

#include <utility>

#include "shockmix/parallel/launch.hpp"

namespace shockmix {

namespace {

/// The field goes to and from the host in thousands of equal slabs, and a GPU takes longer to allocate one than to copy
/// it. So the last buffer of about that size is kept for the next. Kernels run in order, and need no fence for that.
struct SpareMemory {
  static constexpr std::size_t least = 1 << 16, most = 1 << 24;
  void* memory = nullptr;
  std::size_t bytes = 0;
} spare_memory;

void free_on_device(void* memory) {
  if (!memory) return;
  Kokkos::fence();
  Kokkos::kokkos_free(memory);
}

}  // namespace

std::shared_ptr<void> allocate_on_device(const char* label, std::size_t bytes) {
  if (bytes == 0) return {};
  if (!backend.is_gpu || bytes < SpareMemory::least || bytes > SpareMemory::most)
    return {Kokkos::kokkos_malloc(label, bytes), free_on_device};
  [[maybe_unused]] static const bool is_hooked =
      (Kokkos::push_finalize_hook([] { free_on_device(std::exchange(spare_memory, {}).memory); }), true);
  const bool fits = bytes <= spare_memory.bytes && spare_memory.bytes <= 2 * bytes;
  const SpareMemory taken =
      fits ? std::exchange(spare_memory, {}) : SpareMemory{Kokkos::kokkos_malloc(label, bytes), bytes};
  return {taken.memory, [taken](void*) { free_on_device(std::exchange(spare_memory, taken).memory); }};
}

template <class Real> struct SetToZero {
  Real* numbers;

  KOKKOS_INLINE_FUNCTION void operator()(Index n) const { numbers[n] = 0; }
};

template <class Real> void set_to_zero(const Span<Real>& numbers) {
  launch_range("shockmix::set_to_zero", numbers.size, SetToZero<Real>{numbers.data});
}

template void set_to_zero(const Span<double>&);
template void set_to_zero(const Span<float>&);

}  // namespace shockmix
