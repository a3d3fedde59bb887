#pragma once

#include <vector>

#include "shockmix/mesh/grid.hpp"

namespace shockmix {

/// A stencil is a box with the cells round it, for central differences. These are one-sided at the edge of the grid,
/// and beside a cell that has no value.
class Stencil {
 public:
  Stencil(const Grid& grid, const CellBox& box) : halo(box.grown(filled<3>(1)).intersection(grid.all())) {
    for (int axis = 0; axis < 3; ++axis) {
      per_length_[axis] = 1 / grid.spacing(axis);
      for (int i = 0; grid.is_stretched(axis) && i < halo.count[axis]; ++i)
        centers_[axis].push_back(grid.center(axis, halo.first[axis] + i));
    }
    stride_ = {1, halo.count[0], Index(halo.count[0]) * halo.count[1]};
  }

  /// `f` has a value for each cell of `halo`.
  double slope(const std::vector<double>& f, const Int3& cell, int axis) const {
    const double* at = &f[halo.position(cell)];
    const int i = cell[axis] - halo.first[axis];
    const int below = i > 0 && !std::isnan(at[-stride_[axis]]) ? 1 : 0;
    const int above = i + 1 < halo.count[axis] && !std::isnan(at[stride_[axis]]) ? 1 : 0;
    const double rise = std::isnan(*at) ? *at : at[above * stride_[axis]] - at[-below * stride_[axis]];
    if (centers_[axis].empty() || below + above == 0) return per_length_[axis] * (below + above == 2 ? 0.5 : 1) * rise;
    return rise / (centers_[axis][i + above] - centers_[axis][i - below]);
  }

  CellBox halo;  ///< the box and the cells round it, as far as they lie on the grid

 private:
  Vec<Index, 3> stride_{};
  Point per_length_{};
  Vec<std::vector<double>, 3> centers_;  ///< along the axes that are stretched
};

}  // namespace shockmix
