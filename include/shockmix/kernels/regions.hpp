// This kernel adds up the measured regions, straight from the state.
#pragma once

#include "shockmix/kernels/cell_geometry.hpp"
#include "shockmix/kernels/kernel_args.hpp"
#include "shockmix/mesh/region_totals.hpp"
#include "shockmix/models/materials.hpp"

namespace shockmix {

/// These are the cells of one region that one team adds up.
struct RegionTile {
  Tile tile;
  const float* cover;  ///< the part of each cell that the region's shape covers, x running fastest; null for all of it
  int material;        ///< if not negative, a cell counts by its volume fraction of that
};

template <class Real> struct RegionArgs {
  Field<Real> field;  ///< in 2D, the ghost cells between its blocks must be filled
  Span<Block> blocks;
  Geometry geometry;
  Span<RegionTile> tiles;
  Span<RegionTotals> parts;  ///< one for each tile
};

/// Every thread of the team must call this, and gets the totals of all.
SHOCKMIX_INLINE void join_over(const Team& team, RegionTotals& totals) {
  reduce_over(team, Kokkos::Sum<double>(totals.volume));
  reduce_over(team, Kokkos::Sum<double>(totals.mass));
  reduce_over(team, Kokkos::Sum<double>(totals.circulation));
  reduce_over(team, Kokkos::Max<double>(totals.max_pressure));
  SHOCKMIX_NO_UNROLL
  for (int axis = 0; axis < 3; ++axis) {
    reduce_over(team, Kokkos::Sum<double>(totals.moment[axis]));
    reduce_over(team, Kokkos::Sum<double>(totals.momentum[axis]));
    reduce_over(team, Kokkos::Min<double>(totals.lower[axis]));
    reduce_over(team, Kokkos::Max<double>(totals.upper[axis]));
  }
}

template <class Model, class Real = typename Model::Value> struct AddUpRegions {
  Model model;
  RegionArgs<Real> args;

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(const Team& team) const {
    const RegionTile& region = args.tiles[team.league_rank()];
    const CellBox& cells = region.tile.cells;
    RegionTotals all;
    for_each_value<ThreadLanes<Real>>(team, region.tile, [&](const Int3& cell, int) SHOCKMIX_LAMBDA_INLINE {
      const double cover = region.cover ? region.cover[cells.position(cell)] : 1;
      if (cover > 0) add(region, cell, cover, all);
    });
    join_over(team, all);
    if (team.team_rank() == 0) args.parts[team.league_rank()] = all;
  }

 private:
  SHOCKMIX_INLINE void add(const RegionTile& region, const Int3& cell, double cover, RegionTotals& all) const {
    const Block& block = args.blocks[region.tile.block];
    const Real* stored = args.field.at(region.tile.block, cell);
    const auto derived = model.cons_to_prim(Frame<Model>(args.field.layout.variable_stride, 0).load(stored));
    const OutputCell sample = model.sample(derived);
    const double weight = cover * (region.material < 0 ? 1 : sample.fraction[region.material]);
    if (weight == 0) return;

    const CellGeometry shape(block, cell, args.field.layout.dim, args.geometry);
    const double mass = cover * shape.volume * (region.material < 0 ? sample.density() : sample.mass[region.material]);
    all.volume += weight * shape.volume;
    all.mass += mass;
    all.moment = all.moment + (weight * shape.volume) * shape.center;
    for (int d = 0; d < Model::dim; ++d) all.momentum[d] += mass * derived.velocity[d];
    if constexpr (Model::dim == 2) {
      const VelocityGradient<Real> gradient{args.field.layout, block, Model::momentum, stored, cell};
      all.circulation += weight * shape.flat_volume * gradient.curl(0, 1);
    }
    if (weight < 0.5) return;
    all.max_pressure = max(all.max_pressure, double(derived.p));
    for (int axis = 0; axis < 3; ++axis) {
      all.lower[axis] = min(all.lower[axis], fma(-0.5, shape.width[axis], shape.center[axis]));
      all.upper[axis] = max(all.upper[axis], fma(0.5, shape.width[axis], shape.center[axis]));
    }
  }
};

}  // namespace shockmix
