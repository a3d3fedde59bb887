#include "run/devices.hpp"

#include <algorithm>
#include <cstdlib>

#include "ranks/orders.hpp"
#include "ranks/world.hpp"

namespace shockmix {

Devices::Devices(int first) {
  const Ranks ranks = Ranks::world();
  const auto attach = [&] {
    if (ranks.size() > 1) ranks.reaches_device_memory();  // This refuses a bad setting before anything is written.
    const Neighbourhood machine = ranks_on_this_machine();
    if (machine.on_my_cpus > 1 && !std::getenv("OMP_NUM_THREADS"))
      set_host_threads(std::max(host_processors() / machine.on_my_cpus, 1));
    const auto count = int(device_names().size());
    runtime_.emplace(first >= 0 && first < count ? (first + machine.rank) % count : first);
  };
  lead(ranks, {Order::Kind::attach, double(first)}, [&] { ranks.collectively(attach); });
}

}  // namespace shockmix
