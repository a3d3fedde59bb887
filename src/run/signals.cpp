#include "run/signals.hpp"

#include "ranks/orders.hpp"
#include "support/stop.hpp"

namespace shockmix {

void stop_on_signals() { lead(Ranks::world(), {Order::Kind::listen}, note_stop_signals); }

bool stop_requested() {
  const Ranks ranks = Ranks::world();
  std::vector<double> any = {has_stop_signal() ? 1.0 : 0.0};
  lead(ranks, {Order::Kind::poll}, [&] { ranks.maximum(any); });
  return any[0] > 0;
}

}  // namespace shockmix
