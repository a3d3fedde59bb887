// The clock chooses each time step. The device keeps one to take several steps without the host, and the host's own
// then goes through the same steps, with the same bits.
//
// Staggered sweeps are Strang's (1968) splitting with its half steps merged: the sweep along x takes the second half of
// the last step and the first half of this one. Between two steps it has therefore yet to make up a `lag`.
//
// Diffusion takes as many equal passes in a step as keep each one stable. The step is shortened if they would be many.
#pragma once

#include "shockmix/core/math.hpp"

namespace shockmix {

struct Clock {
  static constexpr int most_passes = 16;
  static constexpr double diffusion_number = 0.9;  ///< of a pass; it is stable up to 1

  Index step = 0;  ///< how many have been taken
  double time = 0;
  double limit = infinity;  ///< a step that gets this far ends here exactly
  double cfl = 0;
  int ramp_steps = 1;  ///< the Courant number rises to `cfl` over so many first steps

  bool staggers = false;
  double lag = 0;
  double capillary_dt = infinity;

  double dt = 0, dt_x = 0;  ///< of the next step, and of its sweep along x
  double dt_pass = 0;
  int passes = 1;
  bool arrives = false;

  /// Returns a clock whose planned step takes every axis from t to t + length.
  static Clock over(double t, double length) {
    Clock clock{0, t};
    clock.dt = clock.dt_x = clock.dt_pass = length;
    return clock;
  }

  /// `max_rate` and `diffusion_rate` are the Courant number and the diffusion number that a unit of time would have.
  /// If they have risen, the step is shortened to keep the sweep along x stable too. What even a quarter of a step
  /// leaves over is made up in the next ones.
  SHOCKMIX_INLINE void plan(double max_rate, double diffusion_rate = 0) {
    double stable = min(min(double(step + 1) / ramp_steps, 1.0) * cfl / max_rate, capillary_dt);
    if (diffusion_rate > 0) stable = min(stable, most_passes * diffusion_number / diffusion_rate);
    const double longest = clamp(2 * (stable - lag), stable / 4, stable);
    arrives = limit - time <= longest * (1 + 1e-9);
    dt = arrives ? limit - time : longest;
    dt_x = staggers ? min(lag + dt / 2, stable) : dt;
    for (passes = 1; passes < most_passes && dt * diffusion_rate > passes * diffusion_number;) ++passes;
    dt_pass = dt / passes;
  }

  /// Returns the time at a share of the way through the planned step, or through its sweep along x.
  SHOCKMIX_INLINE double time_at(double share, bool along_x) const {
    return along_x ? (time - lag) + share * dt_x : time + share * dt;
  }

  /// Says whether the planned step would change the time.
  SHOCKMIX_INLINE bool moves() const { return time + dt > time; }

  /// Goes to the end of the planned step, which has left these rates, and plans the next.
  SHOCKMIX_INLINE void tick(double max_rate, double diffusion_rate = 0) {
    time = arrives ? limit : time + dt;
    lag += dt - dt_x;
    ++step;
    plan(max_rate, diffusion_rate);
  }
};

}  // namespace shockmix
