// These copies between the host and the device know no model.
#pragma once

#include <vector>

#include "shockmix/mesh/field.hpp"

namespace shockmix {

template <class T> using HostSpan = Kokkos::View<T*, Kokkos::HostSpace, Kokkos::MemoryUnmanaged>;

/// The values of the buffer are not set.
template <class T> Kokkos::View<T*> device_buffer(const char* label, Index size) {
  return Kokkos::View<T*>(Kokkos::view_alloc(std::string(label), Kokkos::WithoutInitializing), size);
}

template <class T> Kokkos::View<T*> to_device(const std::vector<T>& values) {
  auto copy = device_buffer<T>("shockmix::transfer", Index(values.size()));
  Kokkos::deep_copy(copy, HostSpan<const T>(values.data(), values.size()));
  return copy;
}

template <class T> std::vector<T> to_host(const Kokkos::View<T*>& values) {
  std::vector<T> copy(values.size());
  Kokkos::deep_copy(HostSpan<T>(copy.data(), copy.size()), values);
  return copy;
}

}  // namespace shockmix
