#include "run/moving_frame.hpp"

#include <cmath>

namespace shockmix {

FramePlace MovingFrame::place(double t, double lag) const {
  return {make_vec<3>([&](int axis) { return fma(velocity_[axis], axis == 0 ? t - lag : t, origin_[axis]); }),
          velocity_};
}

void MovingFrame::fix(Totals& totals) const {
  if (!problem_.frame.moves()) return;
  totals.energy += dot(velocity_, fma(totals.mass / 2, velocity_, totals.momentum));
  totals.momentum = fma(totals.mass, velocity_, totals.momentum);
}

void MovingFrame::follow(Solver& solver, Index step, double t, double lag, Totals& totals) {
  if (!meter_) {
    Gauges gauges;
    gauges.regions = {{[](int, const CellBox& cells) { return CoveredBox{cells, {}}; }, problem_.frame.follows}};
    meter_ = solver.field().make_meter(gauges);
  }
  meter_->take(0, true);
  meter_->wait();
  const RegionTotals material = meter_->totals(0, 0);
  if (!(material.mass > 0 && material.volume > 0)) return;  // It has left the grid.
  const Point centroid = (1 / material.volume) * material.moment;
  if (step == 0) target_ = centroid;

  const double signal_rate = totals.max_rate;
  const double time_to_return = 2 * steps_between_jumps * problem_.scheme.cfl / signal_rate;
  const Grid grid = problem_.grid.at_level(problem_.refine.levels);
  const Point offset = place(t, lag).offset;
  for (int axis = 0; axis < grid.dim; ++axis) {
    if (!problem_.frame.axes[axis]) continue;
    const double narrowest = min(grid.spacing(axis), min(grid.width(axis, 0), grid.width(axis, grid.cells[axis] - 1)));
    const double wanted = material.momentum[axis] / material.mass + (centroid[axis] - target_[axis]) / time_to_return;
    // The last bits of a sum depend on its order. Without them, the flow is the same on any number of ranks.
    const double quantum = std::ldexp(1.0, std::ilogb(signal_rate * narrowest) - 16);
    const double gain = quantum * std::round(wanted / quantum);
    velocity_[axis] += gain;
    totals.max_rate += abs(gain) / narrowest;
  }
  origin_ = origin_ + (offset - place(t, lag).offset);
  solver.set_frame_velocity(velocity_, true);
}

std::vector<double> MovingFrame::stored() const {
  std::vector<double> numbers;
  for (const Point& part : {velocity_, origin_, target_}) numbers.insert(numbers.end(), part.at, part.at + 3);
  return numbers;
}

void MovingFrame::restore(const std::vector<double>& numbers) {
  if (numbers.size() != stored().size()) throw std::runtime_error("its frame is not whole");
  auto next = numbers.begin();
  for (Point* part : {&velocity_, &origin_, &target_}) *part = make_vec<3>([&](int) { return *next++; });
}

}  // namespace shockmix
