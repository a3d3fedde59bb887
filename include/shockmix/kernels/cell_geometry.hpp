// Measurements take a cell at a time, in double precision and for any model.
#pragma once

#include "shockmix/mesh/metric.hpp"

namespace shockmix {

/// Returns the metric of a block's cell along an axis.
SHOCKMIX_INLINE Metric<double> metric_of(const Block& block, const Int3& cell, int axis) {
  return Metric<double>(block, axis, Geometry::cartesian, 0, true).moved(component(cell, axis));
}

struct CellGeometry {
  Point center, width;
  double flat_volume, volume;  ///< The second is that of a ring or a shell, if the grid is radial.

  SHOCKMIX_INLINE CellGeometry(const Block& block, const Int3& cell, int dim, Geometry geometry)
      : center(make_vec<3>([&](int axis) { return metric_of(block, cell, axis).center(); })),
        width(make_vec<3>([&](int axis) { return metric_of(block, cell, axis).width(); })),
        flat_volume(width[0] * width[1] * width[2]),
        volume(flat_volume * mean_area(geometry, component(center, dim - 1), component(width, dim - 1))) {}
};

/// Every model's state starts with masses that add up to its density. `momentum` is the first variable after those.
template <class Real> SHOCKMIX_INLINE double stored_density(const Real* cell, Index variable_stride, int momentum) {
  Real rho = cell[0];
  for (int k = 1; k < momentum; ++k) rho += cell[k * variable_stride];
  return rho;
}

/// The differences are central, but one-sided at the edge of the grid. Ghost cells between blocks must be filled.
template <class Real> struct VelocityGradient {
  const Layout& layout;
  const Block& block;
  int momentum;
  const Real* stored;
  Int3 cell;

  /// Returns dv/dx - du/dy, where x and y are the axes a and b.
  SHOCKMIX_INLINE double curl(int a, int b) const { return slope(b, a) - slope(a, b); }

 private:
  SHOCKMIX_INLINE double slope(int of, int axis) const {
    const auto velocity = [&](int step) SHOCKMIX_LAMBDA_INLINE {
      const Real* there = stored + step * component(layout.stride, axis);
      return there[(momentum + of) * layout.variable_stride] / stored_density(there, layout.variable_stride, momentum);
    };
    const int place = component(block.cells.first + cell, axis);
    const int below = place > 0 ? 1 : 0, above = place + 1 < block.grid_cells[axis] ? 1 : 0;
    const Metric<double> metric = metric_of(block, cell, axis);
    const double rise = velocity(above) - velocity(-below);
    if (metric.is_stretched()) return rise / (metric.moved(above).center() - metric.moved(-below).center());
    return rise * block.per_length[axis] * (below + above == 2 ? 0.5 : 1);
  }
};

}  // namespace shockmix
