// Threads meet at the end of every kernel. Where another process takes turns with one of them on a core, the others
// wait there for milliseconds, and one thread alone would have been faster.
#pragma once

#include <algorithm>

namespace shockmix {

/// This keeps count of the seconds that threads have saved one kernel. While it is in debt, the kernel runs on one
/// thread, and a small part of that time pays for the next try.
class ThreadCredit {
 public:
  bool allows_threads() const { return seconds_ >= 0; }

  /// `alone` is how long one thread would have taken.
  void note_threaded(double taken, double alone) { seconds_ = std::clamp(seconds_ + alone - taken, -most, most); }
  void note_alone(double taken) {
    if (!allows_threads()) seconds_ += share_for_tries * taken;
  }

 private:
  /// The bound lets the choice follow a load that comes or goes.
  static constexpr double most = 0.03, share_for_tries = 0.04;

  double seconds_ = 0.002;
};

}  // namespace shockmix
