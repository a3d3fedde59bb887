// Axisymmetric and spherical geometry, by face areas and cell volumes.
#pragma once

#include "shockmix/mesh/layout.hpp"

namespace shockmix {

/// A ring or shell at radius r, relative to a flat cell of the same volume.
template <class V> struct Shell {
  V inner, outer;  ///< face area times dr over volume
  V spread;        ///< (outer - inner)/dr, so that u spread is the geometric part of div u

  SHOCKMIX_INLINE Shell(Geometry geometry, V r, V dr) {
    const V low = fma(V(-0.5), dr, r), high = fma(V(0.5), dr, r);
    const bool ring = geometry == Geometry::axisymmetric;
    const V per_area = V(1) / (ring ? r : fma(r, r, V(1.0 / 12) * dr * dr));
    inner = (ring ? low : low * low) * per_area;
    outer = (ring ? high : high * high) * per_area;
    spread = (ring ? V(1) : r + r) * per_area;
  }
};

/// Where the lanes of a Value lie along the radius.
template <class V> struct Radius {
  Geometry geometry;  ///< cartesian where the direction in hand is not radial
  const Block* block;
  int axis, cell;

  SHOCKMIX_INLINE explicit operator bool() const { return geometry != Geometry::cartesian; }
  SHOCKMIX_INLINE Shell<V> shell() const { return shell_at(index()); }
  SHOCKMIX_INLINE V area() const { return mean_area(geometry, radius_at(index()), V(block->spacing[axis])); }

  /// Shell::spread, for ghost cells too. Beyond a wall it is the mirror image's, so that the wall stays tight.
  SHOCKMIX_INLINE V spread() const {
    const V own = index(), inside = clamp(own, V(block->radial_walls[0]), V(block->radial_walls[1]));
    const V value = shell_at(inside + (inside - own)).spread;
    return select(inside == own, value, -value);
  }

 private:
  /// Of the cell's centre, from the grid's low face, so that a radius does not depend on how the grid is cut.
  SHOCKMIX_INLINE V index() const {
    const double first = block->cells.first[axis] + cell + 0.5;
    return axis == 0 ? Memory<V>::count_from(first) : V(first);
  }
  SHOCKMIX_INLINE V radius_at(V index) const { return fma(index, V(block->spacing[axis]), V(block->origin[axis])); }
  SHOCKMIX_INLINE Shell<V> shell_at(V index) const { return {geometry, radius_at(index), V(block->spacing[axis])}; }
};

}  // namespace shockmix
