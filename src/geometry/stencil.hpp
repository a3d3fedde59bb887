#pragma once

#include "shockmix/mesh/grid.hpp"

namespace shockmix {

/// A stencil is a box with the cells round it, for central differences. These are one-sided at the edge of the grid.
class Stencil {
 public:
  Stencil(const Grid& grid, const CellBox& box, int reach = 1) : cells_(grid.cells) {
    for (int axis = 0; axis < 3; ++axis) {
      halo.first[axis] = max(box.first[axis] - reach, 0);
      halo.count[axis] = min(box.first[axis] + box.count[axis] + reach, grid.cells[axis]) - halo.first[axis];
      per_length_[axis] = 1 / grid.spacing(axis);
    }
    stride_ = {1, halo.count[0], Index(halo.count[0]) * halo.count[1]};
  }

  /// The slope of f is scale (f[above] - f[below]), where f has a value for each cell of `halo`.
  struct Difference {
    Index below, above;
    double scale;
  };
  SHOCKMIX_INLINE Difference difference(const Int3& cell, int axis) const {
    const int below = cell[axis] > 0 ? 1 : 0, above = cell[axis] + 1 < cells_[axis] ? 1 : 0;
    const Index at = halo.position(cell);
    return {at - below * stride_[axis], at + above * stride_[axis], per_length_[axis] * (below + above == 2 ? 0.5 : 1)};
  }

  CellBox halo;  ///< the box and the cells round it, as far as they lie on the grid

 private:
  Int3 cells_;
  Vec<Index, 3> stride_{};
  Point per_length_{};
};

}  // namespace shockmix
