#include "stepper/memory.hpp"

#include <fmt/format.h>

#include "device/runtime.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace shockmix {

void require_memory(const std::string& where, Index cells, double bytes) {
  const double free = free_device_bytes();
  if (bytes <= free) return;
  throw InputError(fmt::format("{}: {} cells need {} of memory, and {} has {} free: {} too little", where, cells,
                               bytes_text(bytes), device_name(), bytes_text(free), bytes_text(bytes - free)));
}

}  // namespace shockmix
