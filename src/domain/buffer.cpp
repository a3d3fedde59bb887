#include "domain/buffer.hpp"

#include "shockmix/parallel/launch.hpp"

namespace shockmix {

std::shared_ptr<void> allocate_on_device(const char* label, std::size_t bytes) {
  if (bytes == 0) return {};
  return {Kokkos::kokkos_malloc(label, bytes), [](void* memory) {
            Kokkos::fence();
            Kokkos::kokkos_free(memory);
          }};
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
