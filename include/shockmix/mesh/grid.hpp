// The grid and its boundaries, as a case describes them.
#pragma once

#include "shockmix/mesh/stretch.hpp"

namespace shockmix {

/// The value is the power of the radius in a face's area.
enum class Geometry { cartesian = 0, axisymmetric = 1, spherical = 2 };
enum class Boundary { outflow, wall, periodic, inflow, open };

/// These are indexed by the axis, and then by 0 for the low side or 1 for the high one.
using Boundaries = Vec<Vec<Boundary, 2>, 3>;

/// A range of cells. Unused axes have one cell.
struct CellBox {
  Int3 first{}, count{1, 1, 1};

  SHOCKMIX_INLINE Index size() const { return Index(count[0]) * count[1] * count[2]; }
  /// Returns its n-th cell, with x running fastest.
  SHOCKMIX_INLINE Int3 cell(Index n) const {
    const Index row = n / count[0];
    return {first[0] + int(n % count[0]), first[1] + int(row % count[1]), first[2] + int(row / count[1])};
  }
  SHOCKMIX_INLINE CellBox grown(const Int3& by) const { return {first - by, count + 2 * by}; }
  /// Its size is 0 if they do not meet.
  CellBox intersection(const CellBox& other) const {
    CellBox both;
    for (int axis = 0; axis < 3; ++axis) {
      both.first[axis] = max(first[axis], other.first[axis]);
      both.count[axis] =
          max(min(first[axis] + count[axis], other.first[axis] + other.count[axis]) - both.first[axis], 0);
    }
    return both;
  }
  /// Returns the cells of the level `to` that overlap these of the level `from`. Each level halves the cells.
  CellBox at_level(int from, int to, int dim) const {
    CellBox box = *this;
    for (int axis = 0; axis < dim; ++axis) {
      box.first[axis] = to >= from ? first[axis] * (1 << (to - from)) : first[axis] >> (from - to);
      box.count[axis] = to >= from ? count[axis] << (to - from)
                                   : ((first[axis] + count[axis] - 1) >> (from - to)) + 1 - box.first[axis];
    }
    return box;
  }
  SHOCKMIX_INLINE Index position(const Int3& cell) const {
    return cell[0] - first[0] + count[0] * (cell[1] - first[1] + Index(count[1]) * (cell[2] - first[2]));
  }
};

/// Visits the cells with x running fastest.
template <class F> void for_each_cell(const CellBox& box, const F& f) {
  const Int3 end = box.first + box.count;
  for (int k = box.first[2]; k < end[2]; ++k) {
    for (int j = box.first[1]; j < end[1]; ++j) {
      for (int i = box.first[0]; i < end[0]; ++i) f(Int3{i, j, k});
    }
  }
}

/// Returns so many cells along each of the axes in use.
SHOCKMIX_INLINE Int3 along_each_axis(int cells, int dim) { return {cells, dim > 1 ? cells : 0, dim > 2 ? cells : 0}; }

/// Returns how many pieces of at most `size` it takes to cover `cells`.
inline Int3 pieces(const Int3& cells, const Int3& size) {
  return {divide_up(cells[0], size[0]), divide_up(cells[1], size[1]), divide_up(cells[2], size[2])};
}

/// An unused axis has one cell of unit size, centred on zero.
struct Grid {
  int dim = 1;
  Point lower{0, -0.5, -0.5}, upper{1, 0.5, 0.5};
  Int3 cells{1, 1, 1};
  Geometry geometry = Geometry::cartesian;
  Vec<Vec<Stretch, 2>, 3> stretch{};  ///< on either side of the core, by axis. `cells` counts these too.

  bool is_stretched(int axis) const { return stretch[axis][0].cells + stretch[axis][1].cells > 0; }
  bool is_stretched() const { return is_stretched(0) || is_stretched(1) || is_stretched(2); }
  /// The core is the cells that are even.
  CellBox core() const {
    const Int3 first = make_vec<3>([&](int axis) { return stretch[axis][0].cells; });
    return {first, make_vec<3>([&](int axis) { return cells[axis] - first[axis] - stretch[axis][1].cells; })};
  }
  /// Returns the width of the core's cells.
  double spacing(int axis) const {
    const Stretch &low = stretch[axis][0], &high = stretch[axis][1];
    return (upper[axis] - lower[axis] - low.length - high.length) / (cells[axis] - low.cells - high.cells);
  }
  Point spacing() const { return {spacing(0), spacing(1), spacing(2)}; }
  /// Returns a cell's width over that of the core's.
  double coarseness(int axis, int i) const {
    const Stretch &low = stretch[axis][0], &high = stretch[axis][1];
    const int below = low.cells - i, above = i + 1 + high.cells - cells[axis];
    return below > 0 ? std::pow(low.ratio, below) : above > 0 ? std::pow(high.ratio, above) : 1;
  }
  double width(int axis, int i) const { return spacing(axis) * coarseness(axis, i); }

  /// Returns the coordinate of a place, which counts in cells from the low side.
  double face(int axis, double i) const {
    if (i == cells[axis]) return upper[axis];
    const Stretch &low = stretch[axis][0], &high = stretch[axis][1];
    const double h = spacing(axis), below = low.cells - i, above = i + high.cells - cells[axis];
    if (low.cells > 0 && below > 0) return i == 0 ? lower[axis] : lower[axis] + low.length - h * low.reach(below);
    if (high.cells > 0 && above > 0) return upper[axis] - high.length + h * high.reach(above);
    return lower[axis] + low.length - below * h;
  }
  /// This is the inverse of face().
  double place(int axis, double x) const {
    const Stretch &low = stretch[axis][0], &high = stretch[axis][1];
    const double h = spacing(axis), inside = (x - lower[axis] - low.length) / h,
                 above = (x - upper[axis] + high.length) / h;
    if (low.cells > 0 && inside < 0) return low.cells - low.cells_within(-inside);
    if (high.cells > 0 && above > 0) return cells[axis] - high.cells + high.cells_within(above);
    return low.cells + inside;
  }
  /// Returns the cell that holds a coordinate, or else the nearest.
  int cell_at(int axis, double x) const { return int(clamp(place(axis, x), 0.0, cells[axis] - 1.0)); }
  double center(int axis, int i) const { return face(axis, i + 0.5); }
  Point center(const Int3& cell) const { return {center(0, cell[0]), center(1, cell[1]), center(2, cell[2])}; }
  CellBox all() const { return {{}, cells}; }
  /// A stretched grid has only the level 0.
  Grid at_level(int level) const { return {dim, lower, upper, all().at_level(0, level, dim).count, geometry, stretch}; }
  Grid moved(const Point& by) const { return {dim, lower + by, upper + by, cells, geometry, stretch}; }
  /// The radius is the last axis. Returns -1 if there is none.
  int radial_axis() const { return geometry == Geometry::cartesian ? -1 : dim - 1; }
};

}  // namespace shockmix
