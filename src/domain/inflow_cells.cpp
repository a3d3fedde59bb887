#include "domain/inflow_cells.hpp"

namespace shockmix {

Index InflowCells::add(const SideCells& side) {
  const Int3 &first = side.cells.first, &count = side.cells.count;
  const auto [entry, is_new] = firsts_.try_emplace(
      {side.level, side.axis, side.side, side.patch, first[0], first[1], first[2], count[0], count[1], count[2]},
      size_);
  if (is_new) {
    boxes_.push_back(side);
    size_ += side.cells.size();
  }
  return entry->second;
}

std::vector<Primitive> InflowCells::at(double t, const Point& frame_velocity) const {
  std::vector<Primitive> all;
  problem_.ranks.collectively([&] {
    for (const SideCells& box : boxes_) {
      const std::vector<Primitive> states = states_beyond(problem_, paint_, box, t);
      all.insert(all.end(), states.begin(), states.end());
    }
  });
  for (Primitive& state : all) state.velocity = state.velocity - frame_velocity;
  return all;
}

}  // namespace shockmix
