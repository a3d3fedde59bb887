// Inflow and open sides hold on to the initial state beside them. A run that starts from a file keeps those cells, and
// so needs the file no longer once it has started.
#pragma once

#include "solver/side_states.hpp"

namespace shockmix {

class HeldSides {
 public:
  HeldSides(const Problem& problem, const Paint& paint);
  /// Takes what numbers() gave. Throws std::runtime_error if they do not fit the sides.
  HeldSides(const Problem& problem, const std::vector<double>& numbers);

  std::vector<double> numbers() const;
  /// Returns the states of some cells along one side.
  std::vector<Primitive> at(int level, const CellBox& cells) const;

 private:
  explicit HeldSides(const Problem& problem);

  int dim_;
  int finest_ = 0;  ///< Where the sides would have too many cells, finer levels take the states of this one.
  std::vector<SideCells> sides_;
  std::vector<Primitive> states_;  ///< one side after the other
};

}  // namespace shockmix
