#include "domain/inflow_cells.hpp"

namespace shockmix {

Index InflowCells::add(int level, const BoundaryImage& image) {
  const Int3 &first = image.source.first, &count = image.source.count;
  const auto [entry, is_new] = firsts_.try_emplace(
      {level, image.inflow_axis, image.inflow_side, first[0], first[1], first[2], count[0], count[1], count[2]}, size_);
  if (is_new) {
    boxes_.push_back({level, image.inflow_axis, image.inflow_side, image.source});
    size_ += image.source.size();
  }
  return entry->second;
}

/// Every layer of ghost cells takes the state at the side's own face. The waves that enter then have no slope, so the
/// flux through that face is the one of this state.
std::vector<Primitive> InflowCells::states_of(const Box& box, double t) const {
  const InflowState* state = problem_.inflows[box.axis][box.side].get();
  if (!state) return paint_(box.level, box.cells);
  const Grid grid = problem_.grid.at_level(box.level);
  std::vector<Primitive> states;
  for_each_cell(box.cells, [&](const Int3& cell) {
    Point x = grid.center(cell);
    x[box.axis] = box.side == 0 ? grid.lower[box.axis] : grid.upper[box.axis];
    states.push_back(state->at(problem_.materials, x, t));
  });
  return states;
}

std::vector<Primitive> InflowCells::at(double t) const {
  std::vector<Primitive> all;
  problem_.ranks.collectively([&] {
    for (const Box& box : boxes_) {
      const std::vector<Primitive> states = states_of(box, t);
      all.insert(all.end(), states.begin(), states.end());
    }
  });
  return all;
}

}  // namespace shockmix
