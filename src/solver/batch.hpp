#pragma once

#include <functional>

#include "shockmix/core/clock.hpp"

namespace shockmix {

/// A batch is a run of steps that the host queues without waiting for any of them. It ends early at the clock's limit,
/// with a step that needs a fallback, and wherever the solver needs the host.
struct Batch {
  static constexpr int longest = 32;

  Clock clock;  ///< with the first step planned
  int most_steps = 1;
  double alarm_rate = infinity;  ///< a step that leaves a greater max_rate is the last
  /// This is called between queueing two steps, with the first one's place in the batch. It may queue kernels that
  /// read the state. Their results count only if that step does not turn out to be the last.
  std::function<void(int place)> between{};
};

}  // namespace shockmix
