// The clock chooses each time step. The device keeps one to take several steps without the host, and the host's own
// then goes through the same steps, with the same bits.
//
// Staggered sweeps are Strang's (1968) splitting with its half steps merged: the sweep along x takes the second half of
// the last step and the first half of this one. Between two steps it has therefore yet to make up a `lag`.
#pragma once

#include "shockmix/core/math.hpp"

namespace shockmix {

struct Clock {
  Index step = 0;  ///< how many have been taken
  double time = 0;
  double limit = infinity;  ///< a step that gets this far ends here exactly
  double cfl = 0;
  int ramp_steps = 1;  ///< the Courant number rises to `cfl` over so many first steps

  bool staggers = false;
  double lag = 0;

  double dt = 0, dt_x = 0;  ///< of the next step, and of its sweep along x
  bool arrives = false;

  /// Returns a clock whose planned step takes every axis from t to t + length.
  static Clock over(double t, double length) {
    Clock clock{0, t};
    clock.dt = clock.dt_x = length;
    return clock;
  }

  /// `max_rate` is the Courant number that a unit of time would have. If that has risen, the step is shortened to keep
  /// the sweep along x stable too. What even a quarter of a step leaves over is made up in the next ones.
  SHOCKMIX_INLINE void plan(double max_rate) {
    const double stable = min(double(step + 1) / ramp_steps, 1.0) * cfl / max_rate;
    const double longest = clamp(2 * (stable - lag), stable / 4, stable);
    arrives = limit - time <= longest * (1 + 1e-9);
    dt = arrives ? limit - time : longest;
    dt_x = staggers ? min(lag + dt / 2, stable) : dt;
  }

  /// Returns the time at a share of the way through the planned step, or through its sweep along x.
  SHOCKMIX_INLINE double time_at(double share, bool along_x) const {
    return along_x ? (time - lag) + share * dt_x : time + share * dt;
  }

  /// Says whether the planned step would change the time.
  SHOCKMIX_INLINE bool moves() const { return time + dt > time; }

  /// Goes to the end of the planned step, which has left this rate, and plans the next.
  SHOCKMIX_INLINE void tick(double max_rate) {
    time = arrives ? limit : time + dt;
    lag += dt - dt_x;
    ++step;
    plan(max_rate);
  }
};

}  // namespace shockmix
