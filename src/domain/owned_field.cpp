#include "domain/owned_field.hpp"

#include <sys/mman.h>

namespace shockmix {
namespace {

/// A march across rows touches a new 4 kB page with every load, unless the pages are large.
void ask_for_large_pages(void* data, std::size_t bytes) {
  constexpr std::size_t page = 4096;
  const std::size_t skip = (page - reinterpret_cast<std::uintptr_t>(data) % page) % page;
  if (bytes > skip + page) madvise(static_cast<char*>(data) + skip, (bytes - skip) / page * page, MADV_HUGEPAGE);
}

}  // namespace

template <class Real> OwnedField<Real>::OwnedField(const char* label, const Layout& shape)
    : memory_(label, shape.size) {
  this->layout = shape;
  this->data = span_of(memory_);
  if (!backend.is_gpu) ask_for_large_pages(memory_.data(), memory_.size() * sizeof(Real));
  set_to_zero(this->data);
}

template class OwnedField<double>;
template class OwnedField<float>;

}  // namespace shockmix
