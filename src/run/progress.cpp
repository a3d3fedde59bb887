#include "run/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <utility>

#include "picture/scale.hpp"
#include "ranks/launcher.hpp"
#include "support/screen.hpp"

namespace shockmix {
namespace {

int terminal_columns() {
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

Progress::Progress(const Simulation& simulation, bool quiet)
    : simulation_(simulation),
      quiet_(quiet),
      terminal_(isatty(STDOUT_FILENO) != 0 && !launch().launched),  // mpirun passes a log file off as a terminal.
      first_fraction_(fraction_done()),
      last_fraction_(first_fraction_),
      last_step_(simulation.step()) {}

Progress::~Progress() { end_line(); }

void Progress::end_line() {
  if (std::exchange(shown_, false) && terminal_) show("\n");
}

double Progress::fraction_done() const {
  const Time& time = simulation_.setup().time;
  return max(simulation_.time() / time.end, double(simulation_.step()) / double(max<Index>(time.max_steps, 1)));
}

void Progress::update() {
  const double seconds = clock_.seconds(), fraction = fraction_done(), since = seconds - last_seconds_;
  const bool due = terminal_ ? since > 0.2 : since > 60 || (since > 1 && int(10 * fraction) > int(10 * last_fraction_));
  if (quiet_ || !(due || simulation_.finished())) return;

  const Case& setup = simulation_.setup();
  const double rate =
      double(simulation_.field().blocks()->total_cells()) * double(simulation_.step() - last_step_) / since;
  const std::string line =
      fmt::format("{:3}%  t = {:<9}  step {}  {:.1f} Mcell/s  {} left", int(100 * fraction),
                  with_unit(simulation_.time(), setup.output.style.si_units ? "s" : ""), simulation_.step(), rate / 1e6,
                  duration_text(seconds * (1 - fraction) / (fraction - first_fraction_)));
  if (terminal_) {
    const int width = clamp(terminal_columns() - 64, 0, 40), done = int(width * fraction);
    const std::string bar =
        width < 5 ? "" : fmt::format("[{}{}] ", std::string(done, '#'), std::string(width - done, '-'));
    show("\r\033[?7l" + bar + line + "\033[K\033[?7h");  // The line must not wrap on a narrow terminal.
  } else {
    show(line + '\n');
  }
  shown_ = true;
  last_fraction_ = fraction;
  last_seconds_ = seconds;
  last_step_ = simulation_.step();
}

}  // namespace shockmix
