// A set of a grid's cells is kept as runs along x, so that a body takes memory only for its outline.
#pragma once

#include <vector>

#include "shockmix/mesh/grid.hpp"

namespace shockmix {

class CellSet {
 public:
  CellSet() = default;
  /// The boxes may overlap.
  explicit CellSet(const std::vector<CellBox>& boxes);

  /// Returns boxes of one row each, in the order of a file. No two touch along x.
  const std::vector<CellBox>& runs() const { return runs_; }
  bool is_empty() const { return runs_.empty(); }
  bool has(const Int3& cell) const { return meets({cell}); }
  bool meets(const CellBox& box) const;
  /// Returns the cells of a box that are not in the set. Rows that the set does not reach share their boxes.
  std::vector<CellBox> outside(const CellBox& box) const;

 private:
  /// Returns the first run that ends after a cell.
  std::vector<CellBox>::const_iterator first_after(const Int3& cell) const;

  std::vector<CellBox> runs_;
  CellBox hull_{{}, {}};
};

}  // namespace shockmix
