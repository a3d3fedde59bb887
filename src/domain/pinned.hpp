#pragma once

#include <memory>

#include "runtime/driver.hpp"
#include "shockmix/mesh/span.hpp"

namespace shockmix {

/// This owns an array in the host's memory that kernels write directly, so that no copy is needed. The host may read it
/// after a fence. Its values are not set.
template <class T> class Pinned : public Span<T> {
 public:
  explicit Pinned(Index count = 0) : Span<T>{nullptr, count} {
    if (count == 0) return;
    const std::size_t bytes = count * sizeof(T);
    owner_.reset(driver::allocate_pinned(bytes), [bytes](void* memory) {
      Kokkos::fence();
      driver::free_pinned(memory, bytes);
    });
    this->data = static_cast<T*>(owner_.get());
  }

  Span<T> part(Index first, Index count) const { return {this->data + first, count}; }

 private:
  std::shared_ptr<void> owner_;
};

}  // namespace shockmix
