// These copies between the host and the device know no model.
#pragma once

#include <vector>

#include "domain/buffer.hpp"
#include "shockmix/mesh/field.hpp"

namespace shockmix {

/// Kernels that are queued later see the bytes, and the source is free at once.
void copy_bytes_to_device(void* to, const void* from, std::size_t count);
void copy_bytes_to_host(void* to, const void* from, std::size_t count);

/// Fills the start of a buffer.
template <class T> void copy_to_device(const Buffer<T>& buffer, const std::vector<T>& values) {
  copy_bytes_to_device(buffer.data(), values.data(), values.size() * sizeof(T));
}

template <class T> Buffer<T> to_device(const std::vector<T>& values) {
  Buffer<T> copy("shockmix::transfer", Index(values.size()));
  copy_to_device(copy, values);
  return copy;
}

/// Fills the start of a buffer, which grows only if it must, and returns that part.
template <class T> Span<T> refill(Buffer<T>& buffer, const std::vector<T>& values) {
  const auto size = Index(values.size());
  if (buffer.size() < values.size()) buffer = Buffer<T>("shockmix::list", buffer.size() == 0 ? size : 2 * size);
  copy_to_device(buffer, values);
  return {buffer.data(), size};
}

template <class T> std::vector<T> to_host(const Buffer<T>& values) {
  std::vector<T> copy(values.size());
  copy_bytes_to_host(copy.data(), values.data(), copy.size() * sizeof(T));
  return copy;
}

}  // namespace shockmix
