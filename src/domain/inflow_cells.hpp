// The host works out the cells beyond the inflow sides: once, or for each time if the case's formulas depend on that.
#pragma once

#include <array>
#include <map>

#include "blocks/boundary_image.hpp"
#include "solver/features.hpp"
#include "solver/solver.hpp"

namespace shockmix {

/// This is the list of such cells that one exchange needs.
class InflowCells {
 public:
  /// A side with no state of its own holds what `paint` gives the cells beside it. Keep the problem alive beside this.
  InflowCells(const Problem& problem, Paint paint)
      : problem_(problem), paint_(std::move(paint)), is_driven_(features_of(problem).has(Feature::driven_inflow)) {}

  /// Adds the cells of an image, unless they are there already. Returns the number of the first in the list.
  Index add(int level, const BoundaryImage& image);

  Index size() const { return size_; }
  /// This is the same on all the ranks.
  bool depends_on_time() const { return is_driven_; }
  /// All the ranks must call this. Throws InputError for a state that its material cannot have.
  std::vector<Primitive> at(double t) const;

 private:
  struct Box {
    int level, axis, side;
    CellBox cells;  ///< on the grid, beside the side
  };
  std::vector<Primitive> states_of(const Box& box, double t) const;

  const Problem& problem_;
  Paint paint_;
  bool is_driven_;
  std::vector<Box> boxes_;
  std::map<std::array<int, 9>, Index> firsts_;
  Index size_ = 0;
};

}  // namespace shockmix
