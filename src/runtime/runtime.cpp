#include "runtime/runtime.hpp"

#include "runtime/driver.hpp"
#include "shockmix/parallel/lanes.hpp"
#include "shockmix/parallel/launch.hpp"
#include "support/error.hpp"

#ifndef SHOCKMIX_IN_GPU_COMPILER
#include <omp.h>
#endif

namespace shockmix {
namespace {

int chosen_number = 0;

struct Hardware {
  std::vector<driver::Device> devices;
  std::string lack;
};

const Hardware& hardware() {
  static const Hardware found = []() -> Hardware {
    try {
      return {driver::devices(), {}};
    } catch (const std::exception& error) {
      return {{}, error.what()};
    }
  }();
  return found;
}

const driver::Device& chosen() { return hardware().devices.at(chosen_number); }

}  // namespace

void driver::start_kokkos(int device) {
  std::vector<std::string> words = {"shockmix", "--kokkos-disable-warnings"};  // They would go to standard output.
  if (device >= 0) words.push_back("--kokkos-device-id=" + std::to_string(device));
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t k = 0; k < words.size(); ++k) arguments[k] = words[k].data();
  auto size = int(words.size());
  Kokkos::initialize(size, arguments.data());
}

Runtime::Runtime(int device) {
  const auto refuse = [](const std::string& cause) {
    return std::runtime_error(std::string("this shockmix is built for ") + backend.name + " and " + cause +
                              ". For the CPU, run shockmix-cpu, or build with SHOCKMIX_BACKEND=openmp");
  };
  const auto count = int(hardware().devices.size());
  if (count == 0) throw refuse("finds no GPU: " + why_no_device());
  if (device < 0 || device >= count) {
    throw InputError("--device " + std::to_string(device) + ": must be " + (count > 1 ? "from 0 to " : "") +
                     std::to_string(count - 1) + "; `shockmix info` lists the devices");
  }
  chosen_number = device;
  if (!chosen().obstacle.empty()) throw refuse("cannot run on " + chosen().name + ": " + chosen().obstacle);
  driver::start(device);
}

Runtime::~Runtime() { Kokkos::finalize(); }

void check_launch() {
  if (const std::string cause = driver::refusal(); !cause.empty()) throw std::runtime_error(cause);
}

void fail_launch(const char* label, const std::exception& cause) {
  throw std::runtime_error(chosen().name + " could not run the kernel " + label + ": " + cause.what());
}

std::string kokkos_version() {
  return std::to_string(KOKKOS_VERSION / 10000) + '.' + std::to_string(KOKKOS_VERSION / 100 % 100) + '.' +
         std::to_string(KOKKOS_VERSION % 100);
}

int simd_width() { return DefaultLanes<double>::width; }

std::vector<std::string> device_names() {
  std::vector<std::string> names;
  for (const driver::Device& device : hardware().devices) names.push_back(device.name);
  return names;
}

std::string why_no_device() { return hardware().lack; }
std::string device_name() { return chosen().name; }
double free_device_bytes() { return driver::free_bytes(chosen_number); }
double resident_threads() { return chosen().resident_threads; }
bool device_is_slow_in_double() { return chosen().is_slow_in_double; }
bool device_memory_is_shareable() { return driver::shares_memory(); }

#ifdef SHOCKMIX_IN_GPU_COMPILER

int host_threads() { return 1; }
void set_host_threads(int) {}
int host_processors() { return 1; }
std::vector<int> bound_cpus() { return {}; }

#else

int host_threads() { return omp_get_max_threads(); }
void set_host_threads(int count) { omp_set_num_threads(count); }
int host_processors() { return omp_get_num_procs(); }

std::vector<int> bound_cpus() {
  std::vector<int> cpus;
  for (int place = 0; place < omp_get_num_places(); ++place) {
    const std::size_t known = cpus.size();
    cpus.resize(known + omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, cpus.data() + known);
  }
  return cpus;
}

#endif

}  // namespace shockmix
