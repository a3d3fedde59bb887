// This kernel adds up the measured regions, straight from the state.
#pragma once

#include "shockmix/kernels/kernel_args.hpp"
#include "shockmix/mesh/region_totals.hpp"
#include "shockmix/models/materials.hpp"

namespace shockmix {

/// These are the cells of one region that one team adds up.
struct RegionTile {
  Tile tile;
  Int3 grid_cells;     ///< of the block's level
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
    for (int n = team.team_rank(); n < int(cells.size()); n += team.team_size()) {
      const double cover = region.cover ? region.cover[n] : 1;
      if (cover > 0) add(region, cells.cell(n), cover, all);
    }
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

    const Int3 place = block.cells.first + cell;
    const Point &spacing = block.spacing,
                x = make_vec<3>([&](int axis) { return block.origin[axis] + (place[axis] + 0.5) * spacing[axis]; });
    const int last = args.field.layout.dim - 1;
    const double flat = spacing[0] * spacing[1] * spacing[2],
                 volume = flat * mean_area(args.geometry, component(x, last), spacing[last]);
    RegionTotals own;
    own.volume = weight * volume;
    own.mass = cover * volume * (region.material < 0 ? sample.density() : sample.mass[region.material]);
    own.moment = own.volume * x;
    if constexpr (Model::dim == 2)
      own.circulation = weight * flat * (shear(region, stored, place, 0) - shear(region, stored, place, 1));
    if (weight >= 0.5) {
      own.max_pressure = derived.p;
      own.lower = fma(-0.5, spacing, x);
      own.upper = fma(0.5, spacing, x);
    }
    all.join(own);
  }

  /// Returns the slope along an axis of the velocity across it. The difference is one-sided at the edge of the grid.
  SHOCKMIX_INLINE double shear(const RegionTile& region, const Real* stored, const Int3& place, int axis) const {
    const Layout& layout = args.field.layout;
    const auto velocity = [&](int step) SHOCKMIX_LAMBDA_INLINE {
      const auto q = Frame<Model>(layout.variable_stride, 0).load(stored + step * layout.stride[axis]);
      return double(q[Model::momentum + 1 - axis]) / double(Model::density(q));
    };
    const int below = place[axis] > 0 ? 1 : 0, above = place[axis] + 1 < region.grid_cells[axis] ? 1 : 0;
    return (velocity(above) - velocity(-below)) * args.blocks[region.tile.block].per_length[axis] *
           (below + above == 2 ? 0.5 : 1);
  }
};

}  // namespace shockmix
