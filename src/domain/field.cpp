#include "shockmix/mesh/field.hpp"

#include <sys/mman.h>

#include "domain/transfer.hpp"

namespace shockmix {
namespace {

/// A march across rows touches a new 4 kB page with every load, unless the pages are large.
void ask_for_large_pages(void* data, std::size_t bytes) {
  constexpr std::size_t page = 4096;
  const std::size_t skip = (page - reinterpret_cast<std::uintptr_t>(data) % page) % page;
  if (bytes > skip + page) madvise(static_cast<char*>(data) + skip, (bytes - skip) / page * page, MADV_HUGEPAGE);
}

}  // namespace

template <class Real> Field<Real>::Field(const char* label, const Layout& shape)
    : layout(shape), data(device_buffer<Real>(label, layout.size)) {
  if (!backend.is_gpu) ask_for_large_pages(data.data(), data.size() * sizeof(Real));
  Kokkos::deep_copy(data, Real(0));
}

template struct Field<double>;
template struct Field<float>;

}  // namespace shockmix
