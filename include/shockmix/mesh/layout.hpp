// The cells lie in memory as a pack of equal blocks: [block][plane][row][variable][column].
#pragma once

#include "shockmix/mesh/grid.hpp"

namespace shockmix {

/// The cells along a stretched axis have their sizes in a table, which reaches a margin beyond the grid. A row of it
/// starts at the block's first cell. Both pointers are null if the axis is even.
struct CellSizes {
  /// A cell's coarseness is its width over that of the core's cells, and its fineness is the inverse of that.
  enum Row { coarseness, fineness, center, rows };
  static constexpr int margin = 64;

  const double* in_double = nullptr;
  const float* in_single = nullptr;
  Index pitch = 0;

  template <class Real> SHOCKMIX_INLINE const Real* numbers() const {
    if constexpr (is_single<Real>) return in_single;
    else return in_double;
  }
};

/// Blocks have equal storage, but each has its own place, spacing and count of live cells.
struct Block {
  CellBox cells;
  Int3 grid_cells;   ///< of its level
  Point origin;      ///< of the grid that `cells` counts in, so that a coordinate does not depend on the cut
  Point spacing;     ///< of the core
  Point per_length;  ///< 1/spacing
  /// These are the faces, counted in cells, at which walls close each axis. Where there is no wall they lie far away.
  Vec<Vec<double, 2>, 3> walls;
  /// The records of a side's faces start here if the blocks beyond it are of another level. Otherwise it is -1.
  Vec<Vec<int, 2>, 3> first_record;
  Vec<Vec<bool, 2>, 3> is_finer;  ///< than those blocks
  bool is_stretched;
  Vec<CellSizes, 3> sizes;
};

/// Returns whether a block meets finer ones along one of the axes from axes[0] to axes[1].
SHOCKMIX_INLINE bool is_refluxed(const Block& block, const Vec<int, 2>& axes) {
  bool found = false;
  for (int n = 2 * axes[0]; n < 2 * axes[1] + 2; ++n)
    found = found || (block.first_record[n / 2][n % 2] >= 0 && !block.is_finer[n / 2][n % 2]);
  return found;
}

/// Offsets count in numbers. Every row starts on a 64-byte line and is padded to whole lines, so kernels load and store
/// whole SIMD packs and need no remainder loop. A row's low ghost cells sit in the padding of the row before it.
struct Layout {
  int dim = 1, n_vars = 0;
  int ghosts = 0;   ///< the layers of ghost cells on each side of a block
  Int3 capacity{};  ///< the most live cells that a block holds
  Index variable_stride = 0, block_stride = 0, start = 0, size = 0;
  Vec<Index, 3> stride{};

  Layout() = default;
  Layout(int dimensions, const Int3& block_cells, int ghost_layers, Index blocks, int variables, int number_bytes)
      : dim(dimensions), n_vars(variables), ghosts(ghost_layers), capacity(block_cells) {
    const Index line = 64 / number_bytes, margin = 2 * line;  // a march along a row starts and ends outside it
    variable_stride = round_up(Index(capacity[0]) + 2 * ghosts, line);
    stride[0] = 1;
    stride[1] = variable_stride * n_vars;
    stride[2] = stride[1] * (Index(capacity[1]) + 2 * ghosts_along(1));
    block_stride = stride[2] * (Index(capacity[2]) + 2 * ghosts_along(2));
    start = margin + ghosts_along(1) * stride[1] + ghosts_along(2) * stride[2];
    size = blocks * block_stride + 2 * margin;
  }

  SHOCKMIX_INLINE int ghosts_along(int axis) const { return axis < dim ? ghosts : 0; }

  /// Returns the offset of a cell's first variable. The cell counts from the block's first live one.
  SHOCKMIX_INLINE Index offset(Index block, const Int3& cell) const {
    return start + block * block_stride + shift(cell);
  }
  SHOCKMIX_INLINE Index shift(const Int3& cells) const {
    return cells[0] + cells[1] * stride[1] + cells[2] * stride[2];
  }
};

/// Surface tension keeps two numbers for each cell of a state, and reads them one cell further than a sweep reads that.
inline Layout curvature_layout(const Layout& state, Index blocks, int number_bytes) {
  return {state.dim, state.capacity, state.ghosts + 1, blocks, 2, number_bytes};
}

}  // namespace shockmix
