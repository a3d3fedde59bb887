// Gives the SYCL back end of Kokkos 3.4 the names that oneAPI 2025 has dropped.
#pragma once

#ifdef SYCL_LANGUAGE_VERSION
#include <sycl/sycl.hpp>

namespace sycl::ONEAPI {
using sycl::atomic_fence, sycl::memory_order, sycl::memory_scope;
namespace experimental = ext::oneapi::experimental;
}  // namespace sycl::ONEAPI

// Kokkos only prints this property of a device.
#define is_host is_cpu
#endif
