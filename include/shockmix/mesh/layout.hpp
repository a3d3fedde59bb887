// Where a cell lies in memory: a pack of equal blocks, as [block][plane][row][variable][column].
#pragma once

#include "shockmix/mesh/grid.hpp"

namespace shockmix {

inline constexpr int ghosts = 2;

/// Blocks have equal storage, but each has its own place, spacing and count of live cells.
struct Block {
  CellBox cells;
  Point origin;  ///< of the grid that `cells` counts in, so that a coordinate does not depend on the cut
  Point spacing;
  Point per_length;             ///< 1/spacing
  Vec<double, 2> radial_walls;  ///< the faces, counted in cells, at which walls close the last axis; else far away
  /// [axis][side]: where the records of a side's faces start if the blocks beyond it are of another level; else -1.
  Vec<Vec<int, 2>, 3> seam;
  Vec<Vec<bool, 2>, 3> is_finer;  ///< than those blocks
};

/// Whether a block is the coarse side of a seam that is normal to one of the axes from axes[0] to axes[1].
SHOCKMIX_INLINE bool is_corrected(const Block& block, const Vec<int, 2>& axes) {
  bool found = false;
  for (int n = 2 * axes[0]; n < 2 * axes[1] + 2; ++n)
    found = found || (block.seam[n / 2][n % 2] >= 0 && !block.is_finer[n / 2][n % 2]);
  return found;
}

/// Offsets, in numbers. Every row starts on a 64-byte line and is padded to whole lines, so kernels load and store
/// whole SIMD packs and need no remainder loop. A row's low ghost cells sit in the padding of the row before it.
struct Layout {
  int dim = 1, n_vars = 0;
  Int3 capacity{};  ///< the most live cells that a block holds
  Index variable_stride = 0, block_stride = 0, start = 0, size = 0;
  Vec<Index, 3> stride{};

  Layout() = default;
  Layout(int dimensions, const Int3& block_cells, Index blocks, int variables, int number_bytes)
      : dim(dimensions), n_vars(variables), capacity(block_cells) {
    const Index line = 64 / number_bytes, margin = 2 * line;  // a march along a row starts and ends outside it
    variable_stride = round_up(Index(capacity[0]) + 2 * ghosts, line);
    stride[0] = 1;
    stride[1] = variable_stride * n_vars;
    stride[2] = stride[1] * (Index(capacity[1]) + 2 * halo(1));
    block_stride = stride[2] * (Index(capacity[2]) + 2 * halo(2));
    start = margin + halo(1) * stride[1] + halo(2) * stride[2];
    size = blocks * block_stride + 2 * margin;
  }

  SHOCKMIX_INLINE int halo(int axis) const { return axis < dim ? ghosts : 0; }

  /// Of a cell's first variable. The cell counts from the block's first live one.
  SHOCKMIX_INLINE Index offset(Index block, const Int3& cell) const {
    return start + block * block_stride + shift(cell);
  }
  SHOCKMIX_INLINE Index shift(const Int3& cells) const {
    return cells[0] + cells[1] * stride[1] + cells[2] * stride[2];
  }
};

}  // namespace shockmix
