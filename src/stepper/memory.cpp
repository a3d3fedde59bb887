#include "stepper/memory.hpp"

#include <fmt/format.h>

#include "device/runtime.hpp"
#include "ranks/ranks.hpp"
#include "ranks/world.hpp"
#include "support/counted.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace shockmix {

double free_bytes_of_rank() {
  return free_device_bytes() / (backend_name() == "openmp" ? ranks_on_this_machine().size : 1);
}

void require_memory(const std::string& where, Index cells, double bytes) {
  const double free = free_bytes_of_rank();
  if (bytes <= free) return;
  const int ranks = Ranks::world().size();
  throw InputError(fmt::format("{}: {} cells need {} of memory{}, and {} has {} free{}: {} too little", where, cells,
                               bytes_text(bytes), ranks > 1 ? " on each of " + counted(ranks, "rank") : "",
                               device_name(), bytes_text(free), ranks > 1 ? " for each" : "",
                               bytes_text(bytes - free)));
}

}  // namespace shockmix
