// Axisymmetric and spherical geometry, by face areas and cell volumes.
#pragma once

#include "shockmix/mesh/layout.hpp"

namespace shockmix {

/// A ring or shell at radius r, relative to a flat cell of the same volume. Ghost cells beyond the axis have r < 0.
template <class V> struct Shell {
  V inner, outer;  ///< face area times dr over volume
  V spread;        ///< (outer - inner)/dr, so that u spread is the geometric part of div u

  SHOCKMIX_INLINE Shell(Geometry geometry, V r, V dr) {
    const V low = mad(V(-0.5), dr, r), high = mad(V(0.5), dr, r);
    const bool ring = geometry == Geometry::axisymmetric;
    const V per_area = V(1) / (ring ? r : mad(r, r, V(1.0 / 12) * dr * dr));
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
  SHOCKMIX_INLINE V center() const { return block->template center<V>(axis, cell, axis == 0); }
  SHOCKMIX_INLINE Shell<V> shell() const { return {geometry, center(), V(block->spacing[axis])}; }
  SHOCKMIX_INLINE V area() const { return mean_area(geometry, center(), V(block->spacing[axis])); }
};

}  // namespace shockmix
