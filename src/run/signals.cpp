#include "run/signals.hpp"

#include <atomic>
#include <csignal>
#include <initializer_list>

#include "ranks/orders.hpp"

namespace shockmix {
namespace {

std::atomic<bool> requested{false};

void catch_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1}) {
    struct sigaction action {};
    action.sa_handler = [](int) { requested = true; };
    action.sa_flags = signal == SIGINT ? int(SA_RESTART | SA_RESETHAND) : SA_RESTART;
    sigaction(signal, &action, nullptr);
  }
}

}  // namespace

void stop_on_signals() { lead(Ranks::world(), {Order::Kind::listen}, catch_signals); }

bool stop_requested() {
  const Ranks ranks = Ranks::world();
  std::vector<double> any = {requested ? 1.0 : 0.0};
  lead(ranks, {Order::Kind::poll}, [&] { ranks.maximum(any); });
  return any[0] > 0;
}

}  // namespace shockmix
