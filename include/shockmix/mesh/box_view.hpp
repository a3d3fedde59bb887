// The two ends of a copy between blocks, levels or ranks.
#pragma once

#include "shockmix/mesh/layout.hpp"

namespace shockmix {

/// Where a box of cells lies in a field, or in the store beside it that holds messages and coarse patches.
struct BoxView {
  bool in_store;
  Index first, variable_stride;
  Vec<Index, 3> stride;  ///< negative for a mirror image

  SHOCKMIX_INLINE Index at(const Int3& cell) const {
    return first + cell[0] * stride[0] + cell[1] * stride[1] + cell[2] * stride[2];
  }
};

/// The rows of an axisymmetric grid, whose cells count by their radius.
struct Rings {
  double origin = infinity;  ///< the radius of the grid's low side, in cells; infinite if the grid is flat
  int first = 0;             ///< the number of row 0 on the grid

  /// The outer half of a row holds (1 + bias)/2 of its volume.
  SHOCKMIX_INLINE double bias(int row) const { return 0.25 / (origin + (first + row + 0.5)); }
};

/// Fine cells that are made from a patch of coarse ones.
struct Prolongation {
  BoxView from;  ///< the patch in the store, which has a rim of one cell round `count`
  BoxView to;    ///< the fine cells
  Int3 count;
  CellBox fine;  ///< those that are wanted, counted from the patch's first child
  Vec<bool, 3> mirrored;
  Rings rings;
};

}  // namespace shockmix
