#include "support/machine.hpp"

#include <malloc.h>
#include <sys/resource.h>

#include <fstream>

#include "support/text.hpp"

namespace shockmix {
namespace {

/// Returns what follows `key` and a colon on the first line that starts with `key`.
std::string entry(const std::string& path, const std::string& key) {
  std::ifstream in(path);
  for (std::string line; std::getline(in, line);) {
    if (starts_with(line, key))
      return trimmed(line.substr(min(line.find_first_not_of(" \t:", key.size()), line.size())));
  }
  return {};
}

double amount(const std::string& text) {
  return !text.empty() && text[0] >= '0' && text[0] <= '9' ? std::stod(text) : infinity;
}

}  // namespace

std::string cpu_name() {
  const std::string name = entry("/proc/cpuinfo", "model name");
  return name.empty() ? "CPU" : name;
}

double free_host_bytes() {
  double bytes = 1024 * amount(entry("/proc/meminfo", "MemAvailable"));
  // A batch system's limit stands on one of the control groups above this process.
  for (std::string group = "/sys/fs/cgroup" + entry("/proc/self/cgroup", "0::"); group != "/sys/fs";
       group.erase(group.rfind('/'))) {
    bytes = min(bytes, amount(entry(group + "/memory.max", "")));
  }
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    const double mapped = 1024 * amount(entry("/proc/self/status", "VmSize"));
    bytes = min(bytes, double(limit.rlim_cur) - (mapped < infinity ? mapped : 0));
  }
  return bytes;
}

void reuse_freed_memory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

}  // namespace shockmix
