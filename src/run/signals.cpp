#include "run/signals.hpp"

#include <atomic>
#include <csignal>
#include <initializer_list>

namespace shockmix {
namespace {

std::atomic<bool> requested{false};

}  // namespace

void stop_on_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1}) {
    struct sigaction action {};
    action.sa_handler = [](int) { requested = true; };
    action.sa_flags = signal == SIGINT ? int(SA_RESTART | SA_RESETHAND) : SA_RESTART;
    sigaction(signal, &action, nullptr);
  }
}

bool stop_requested() { return requested; }

}  // namespace shockmix
