// A program for a GPU, which launches a kernel whose local memory cannot fit. The driver refuses that without a
// lasting error, so only launch_kernel() can tell. It exits with 0 if the error names the kernel and the cause.
#include <cstdio>
#include <string>

#include "domain/buffer.hpp"
#include "runtime/runtime.hpp"
#include "shockmix/parallel/launch.hpp"

namespace shockmix {

constexpr int local_numbers = 50'000;

void launch_greedy_kernel() {
  const double surplus = free_device_bytes() - 0.5 * resident_threads() * local_numbers * sizeof(double);
  const Buffer<char> ballast("ballast", Index(max(surplus, 1.0)));
  const Kokkos::View<double*> result("result", 1);
  launch_kernel(
      "greedy", 1, KOKKOS_LAMBDA(int n) {
        volatile double numbers[local_numbers];
        for (int k = 0; k < local_numbers; ++k) numbers[k] = k;
        result(0) = numbers[n];
      });
}

}  // namespace shockmix

int main() {
  std::string said = "the launch has passed for done";
  try {
    const shockmix::Runtime runtime;
    shockmix::launch_greedy_kernel();
  } catch (const std::exception& error) {
    said = error.what();
  }
  std::puts(said.c_str());
  return said.find("kernel greedy: there is no room for its local memory") == std::string::npos ? 1 : 0;
}
