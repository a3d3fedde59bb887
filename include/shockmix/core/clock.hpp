// The clock chooses each time step. The device keeps one to take several steps without the host, and the host's own
// then goes through the same steps, with the same bits.
#pragma once

#include "shockmix/core/math.hpp"

namespace shockmix {

struct Clock {
  Index step = 0;  ///< how many have been taken
  double time = 0;
  double limit = infinity;  ///< a step that gets this far ends here exactly
  double cfl = 0;
  int ramp_steps = 1;  ///< the Courant number rises to `cfl` over so many first steps

  double dt = 0;  ///< of the next step
  bool arrives = false;

  /// `max_rate` is the Courant number that a unit of time would have.
  SHOCKMIX_INLINE void plan(double max_rate) {
    const double stable = min(double(step + 1) / ramp_steps, 1.0) * cfl / max_rate;
    arrives = limit - time <= stable * (1 + 1e-9);
    dt = arrives ? limit - time : stable;
  }

  /// Says whether the planned step would change the time.
  SHOCKMIX_INLINE bool moves() const { return time + dt > time; }

  /// Goes to the end of the planned step, which has left this rate, and plans the next.
  SHOCKMIX_INLINE void tick(double max_rate) {
    time = arrives ? limit : time + dt;
    ++step;
    plan(max_rate);
  }
};

}  // namespace shockmix
