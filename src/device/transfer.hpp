// Copies between the host and the device that know no model.
#pragma once

#include "shockmix/mesh/field.hpp"

namespace shockmix {

template <class T> using HostSpan = Kokkos::View<T*, Kokkos::HostSpace, Kokkos::MemoryUnmanaged>;

template <class T> Kokkos::View<T*> to_device(const std::vector<T>& values) {
  Kokkos::View<T*> copy(Kokkos::view_alloc("shockmix::transfer", Kokkos::WithoutInitializing), values.size());
  Kokkos::deep_copy(copy, HostSpan<const T>(values.data(), values.size()));
  return copy;
}

template <class T> std::vector<T> to_host(const Kokkos::View<T*>& values) {
  std::vector<T> copy(values.size());
  Kokkos::deep_copy(HostSpan<T>(copy.data(), copy.size()), values);
  return copy;
}

/// The stored numbers of each cell in a box, cell after cell.
template <class Real> std::vector<double> read_numbers(const Cut& cut, const Field<Real>& field, const CellBox& box);
template <class Real>
void write_numbers(const Cut& cut, const Field<Real>& field, const CellBox& box, const std::vector<double>& values);

}  // namespace shockmix
