// The host works out the cells beyond the inflow sides, and the far states of the open ones. If the case's formulas
// depend on the time, it also checks them for each time that it knows.
#pragma once

#include <array>
#include <map>

#include "solver/side_states.hpp"

namespace shockmix {

/// This is the list of such cells that one exchange needs.
class InflowCells {
 public:
  /// A side with no state of its own holds what `paint` gives the cells beside it. Keep the problem alive beside this.
  InflowCells(const Problem& problem, Paint paint)
      : problem_(problem), paint_(std::move(paint)), is_driven_(has_timed_state(problem)) {}

  /// Adds the states beyond some cells of a side, unless they are there already. Returns the number of the first.
  Index add(const SideCells& side);
  const Problem& problem() const { return problem_; }

  const std::vector<SideCells>& boxes() const { return boxes_; }
  Index size() const { return size_; }
  /// This is the same on all the ranks.
  bool depends_on_time() const { return is_driven_; }
  /// All the ranks must call this. Throws InputError for a state that its material cannot have.
  std::vector<Primitive> at(double t, const Point& frame_velocity) const;

 private:
  const Problem& problem_;
  Paint paint_;
  bool is_driven_;
  std::vector<SideCells> boxes_;
  std::map<std::array<int, 10>, Index> firsts_;
  Index size_ = 0;
};

}  // namespace shockmix
