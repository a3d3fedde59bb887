// The sizes of cells and faces. Kernels ask a Metric for them, and never read a block's spacing themselves.
#pragma once

#include "shockmix/mesh/layout.hpp"

namespace shockmix {

/// Returns the mean area of the surfaces of constant radius in a cell at radius r, per unit of the other axes' size.
template <class V> SHOCKMIX_INLINE V mean_area(Geometry geometry, V r, V dr) {
  if (geometry == Geometry::cartesian) return V(1);
  return geometry == Geometry::axisymmetric ? V(2 * pi) * r : V(4 * pi) * fma(r, r, V(1.0 / 12) * dr * dr);
}

/// The faces of a ring or a shell at radius r, relative to those of a flat cell of the same volume.
template <class V> struct FaceAreas {
  V inner, outer;  ///< face area times dr over volume
  V curvature;     ///< (outer - inner)/dr, so that u times this is the geometric part of div u

  SHOCKMIX_INLINE FaceAreas(Geometry geometry, V r, V dr) {
    const V low = fma(V(-0.5), dr, r), high = fma(V(0.5), dr, r);
    const bool ring = geometry == Geometry::axisymmetric;
    const V per_area = V(1) / (ring ? r : fma(r, r, V(1.0 / 12) * dr * dr));
    inner = (ring ? low : low * low) * per_area;
    outer = (ring ? high : high * high) * per_area;
    curvature = (ring ? V(1) : r + r) * per_area;
  }
};

/// The geometry, along one axis, of the cells in the lanes of a value. The lanes run along x.
template <class V> class Metric {
 public:
  /// `geometry` is cartesian unless `axis` is the radius. The metric starts at the block's first cell. A kernel that
  /// never runs on a stretched grid has no code for one.
  SHOCKMIX_INLINE Metric(const Block& block, int axis, Geometry geometry, double dt, bool may_be_stretched = false)
      : dt_dx_(V(dt * block.per_length[axis])),
        block_(&block),
        sizes_(may_be_stretched ? block.sizes[axis].template numbers<ScalarOf<V>>() : nullptr),
        geometry_(geometry),
        axis_(axis) {}

  /// Returns the metric of the cells that lie so many further along the axis.
  SHOCKMIX_INLINE Metric moved(int cells) const {
    Metric there = *this;
    there.cell_ += cells;
    return there;
  }

  /// Returns the place in its block of the first lane's cell.
  SHOCKMIX_INLINE int cell() const { return cell_; }

  SHOCKMIX_INLINE bool is_stretched() const { return SHOCKMIX_UNLIKELY(sizes_ != nullptr); }
  SHOCKMIX_INLINE V coarseness() const { return is_stretched() ? from_table(CellSizes::coarseness) : V(1); }
  SHOCKMIX_INLINE V fineness() const { return is_stretched() ? from_table(CellSizes::fineness) : V(1); }
  SHOCKMIX_INLINE V width() const {
    return is_stretched() ? V(block_->spacing[axis_]) * coarseness() : V(block_->spacing[axis_]);
  }
  SHOCKMIX_INLINE V center() const { return is_stretched() ? from_table(CellSizes::center) : coordinate(place(0.5)); }
  SHOCKMIX_INLINE V dt_dx() const { return is_stretched() ? dt_dx_ * fineness() : dt_dx_; }
  /// This is for the cell's high face, which takes the narrower of its two cells. A wave's correction then makes no new
  /// extremum, whichever way it runs.
  SHOCKMIX_INLINE V dt_dx_at_face() const {
    return is_stretched() ? dt_dx_ * max(fineness(), moved(1).fineness()) : dt_dx_;
  }

  SHOCKMIX_INLINE bool is_radial() const { return geometry_ != Geometry::cartesian; }
  /// Returns along how many directions a surface of constant radius is curved.
  SHOCKMIX_INLINE int hoops() const { return int(geometry_); }
  SHOCKMIX_INLINE FaceAreas<V> faces() const { return {geometry_, center(), width()}; }
  SHOCKMIX_INLINE V area() const { return mean_area(geometry_, center(), width()); }

  /// This is FaceAreas::curvature for ghost cells too. Beyond a wall it is that of the mirror image, with the opposite
  /// sign, so that the wall stays tight. A table of sizes has that image's centre.
  SHOCKMIX_INLINE V curvature() const {
    const V own = place(0.5), inside = clamp(own, wall(0), wall(1));
    const V radius = is_stretched() ? center() : coordinate(inside + (inside - own));
    const V value = FaceAreas<V>(geometry_, radius, width()).curvature;
    return select(inside == own, value, -value);
  }

  /// Returns 0 if the cell's low face is a wall, -1 if it lies beyond one, and 1 otherwise.
  SHOCKMIX_INLINE V side_of_walls() const {
    const V face = place(0);
    return clamp(min(face - wall(0), wall(1) - face), V(-1), V(1));
  }

  /// Says whether the cell's low (0) or high (1) face is a wall.
  SHOCKMIX_INLINE MaskOf<V> touches_wall(int side) const { return place(side) == wall(side); }

 private:
  /// Places count in cells from the grid's low face, so that they do not depend on how the grid is cut.
  SHOCKMIX_INLINE V place(double within_cell) const {
    const double first = block_->cells.first[axis_] + cell_ + within_cell;
    return axis_ == 0 ? Memory<V>::count_from(first) : V(first);
  }
  SHOCKMIX_INLINE V wall(int side) const { return V(block_->walls[axis_][side]); }
  SHOCKMIX_INLINE V coordinate(V place) const {
    return fma(place, V(block_->spacing[axis_]), V(block_->origin[axis_]));
  }
  SHOCKMIX_INLINE V from_table(CellSizes::Row row) const {
    const ScalarOf<V>* entry = sizes_ + row * block_->sizes[axis_].pitch + cell_;
    return axis_ == 0 ? Memory<V>::load(entry) : V(*entry);
  }

  V dt_dx_;
  const Block* block_;
  const ScalarOf<V>* sizes_;
  Geometry geometry_;
  int axis_, cell_ = 0;
};

/// The rows of an axisymmetric grid are rings, so that the children of a cell differ in volume.
struct Rings {
  double origin = infinity;  ///< the radius of the grid's low side, in cells; infinite if the grid is flat
  int first = 0;             ///< the number of row 0 on the grid

  /// The outer half of a row holds (1 + bias)/2 of its volume.
  SHOCKMIX_INLINE double bias(int row) const { return 0.25 / (origin + (first + row + 0.5)); }
};

}  // namespace shockmix
