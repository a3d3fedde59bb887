// A copy between blocks, levels or ranks has one of these at either end.
#pragma once

#include "shockmix/mesh/metric.hpp"

namespace shockmix {

/// This says where a box of cells lies in a field, or in the buffer beside it that holds messages and coarse patches.
struct BoxView {
  bool in_buffer;
  Index first, variable_stride;
  Vec<Index, 3> stride;  ///< negative for a mirror image

  SHOCKMIX_INLINE Index at(const Int3& cell) const {
    return first + cell[0] * stride[0] + cell[1] * stride[1] + cell[2] * stride[2];
  }
};

/// This describes fine cells that are made from a patch of coarse ones.
struct Prolongation {
  BoxView from;  ///< the patch in the buffer, which has one more cell all round `count`
  BoxView to;    ///< the fine cells
  Int3 count;
  CellBox fine;  ///< those that are wanted, counted from the patch's first child
  Vec<bool, 3> mirrored;
  Rings rings;
};

}  // namespace shockmix
