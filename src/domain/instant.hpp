// In a step that the host has queued ahead, only the device knows the time.
#pragma once

#include "shockmix/core/clock.hpp"
#include "shockmix/kernels/reductions.hpp"

namespace shockmix {

/// This is the time at which boundaries hold.
struct Instant {
  double known = 0;
  /// This is on the device. If it is not null, the time is a `share` of the way through its step.
  const Clock* clock = nullptr;
  double share = 0;
  bool along_x = false;   ///< as Clock::time_at() takes it
  ReductionSlot stage{};  ///< with a clock, a state that its material cannot have makes this fail

  /// Only a kernel may call these.
  SHOCKMIX_INLINE double time() const { return clock ? clock->time_at(share, along_x) : known; }
  SHOCKMIX_INLINE bool is_halted() const { return clock && stage.is_halted(); }
};

/// This is a whole step, for the kernels that come before and after its stages.
struct QueuedStep {
  Clock known;
  const Clock* on_device;  ///< if this is not null, it stands in place of `known`
  ReductionSlot stage;     ///< The kernels do nothing if this is halted.

  SHOCKMIX_INLINE const Clock& clock() const { return on_device ? *on_device : known; }
};

}  // namespace shockmix
