#include "runtime/profile.hpp"

#include <Kokkos_Core.hpp>
#include <cstdint>

#include "shockmix/core/math.hpp"
#include "shockmix/parallel/launch.hpp"
#include "support/stopwatch.hpp"

namespace shockmix {
namespace {

namespace tools = Kokkos::Tools::Experimental;

/// Takes over Kokkos' profiling callbacks for as long as it lives. They carry no pointer of ours, hence `active`.
class KernelClock {
 public:
  KernelClock() : earlier_(tools::get_callbacks()) {
    active = this;
    const auto begin_kernel = [](const char* label, std::uint32_t, std::uint64_t*) { active->begin(label); };
    const auto end_kernel = [](std::uint64_t) { active->end(); };
    tools::set_begin_parallel_for_callback(begin_kernel);
    tools::set_begin_parallel_reduce_callback(begin_kernel);
    tools::set_begin_parallel_scan_callback(begin_kernel);
    tools::set_end_parallel_for_callback(end_kernel);
    tools::set_end_parallel_reduce_callback(end_kernel);
    tools::set_end_parallel_scan_callback(end_kernel);
    using Space = Kokkos::Tools::SpaceHandle;
    tools::set_begin_deep_copy_callback([](Space, const char*, const void*, Space, const char*, const void*,
                                           std::uint64_t) { active->begin("deep_copy"); });
    tools::set_end_deep_copy_callback([] { active->end(); });
  }
  KernelClock(const KernelClock&) = delete;
  KernelClock& operator=(const KernelClock&) = delete;
  ~KernelClock() { tools::set_callbacks(earlier_); }

  std::map<std::string, KernelTime> times;

 private:
  void begin(const char* label) {
    if (depth_++ > 0) return;  // a copy may launch a kernel
    Kokkos::fence();
    running_ = &times[label];
    since_ = Stopwatch();
  }
  void end() {
    if (--depth_ > 0) return;
    Kokkos::fence();
    running_->seconds += since_.seconds();
    ++running_->launches;
  }

  static KernelClock* active;
  tools::EventSet earlier_;
  KernelTime* running_ = nullptr;
  Stopwatch since_;
  int depth_ = 0;
};

KernelClock* KernelClock::active = nullptr;

/// What one thread copies at a time: the widest load of a GPU, or a cache line.
constexpr int parcel_bytes = backend.is_gpu ? 16 : 64;

}  // namespace

struct alignas(parcel_bytes) CopiedParcel {
  double numbers[parcel_bytes / sizeof(double)];
};

std::map<std::string, KernelTime> time_kernels(const std::function<void()>& work) {
  KernelClock clock;
  work();
  return clock.times;
}

double copy_bandwidth(double array_bytes) {
  const auto size = Index(array_bytes / parcel_bytes);
  const Kokkos::RangePolicy<Kokkos::IndexType<Index>> all(0, size);
  const Kokkos::View<CopiedParcel*> from(Kokkos::view_alloc("shockmix::copied", Kokkos::WithoutInitializing), size);
  const Kokkos::View<CopiedParcel*> to(Kokkos::view_alloc("shockmix::copy", Kokkos::WithoutInitializing), size);
  // Each thread touches its own pages first, and not with zeros, which some memories compress.
  launch_kernel(
      "shockmix::fill", all, KOKKOS_LAMBDA(Index n) {
        for (double& number : from(n).numbers) number = 0.1 * double(n);
      });
  double fastest = infinity;
  for (int attempt = 0; attempt < 8; ++attempt) {
    Kokkos::fence();
    const Stopwatch clock;
    launch_kernel(
        "shockmix::copy", all, KOKKOS_LAMBDA(Index n) { to(n) = from(n); });
    Kokkos::fence();
    fastest = min(fastest, clock.seconds());
  }
  return 2 * double(size) * parcel_bytes / fastest;
}

}  // namespace shockmix
