// A frame that follows a material changes its velocity in jumps, between which it is inertial. Each jump takes up the
// material's mean velocity, and a part of its way from where it started on the grid.
#pragma once

#include "solver/frame_place.hpp"
#include "solver/solver.hpp"

namespace shockmix {

/// All the problem's ranks must call each method that takes the solver.
class MovingFrame {
 public:
  static constexpr Index steps_between_jumps = Batch::longest;

  /// Keep the problem alive beside it.
  explicit MovingFrame(const Problem& problem) : problem_(problem), velocity_(problem.frame.velocity) {}

  const Point& velocity() const { return velocity_; }
  /// Staggered sweeps have come only as far as t - lag along x.
  FramePlace place(double t, double lag) const;
  /// Turns totals that are of this frame into those of the fixed one, but for their rates.
  void fix(Totals& totals) const;

  /// Makes a jump, and raises the totals' max_rate by the most that it can have risen.
  void follow(Solver& solver, Index step, double t, double lag, Totals& totals);

  /// A checkpoint keeps the frame as these numbers. restore() throws std::runtime_error if they do not fit.
  std::vector<double> stored() const;
  void restore(const std::vector<double>& numbers);

 private:
  const Problem& problem_;
  Point velocity_;
  Point origin_{};  ///< where the grid would have been at t = 0, had it always had that velocity
  Point target_{};  ///< on the grid, for the material's centroid
  std::unique_ptr<Meter> meter_;
};

}  // namespace shockmix
