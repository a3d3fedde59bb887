// This kernel finds the cells that call for finer ones.
#pragma once

#include "shockmix/kernels/kernel_args.hpp"
#include "shockmix/models/materials.hpp"

namespace shockmix {

/// These are thresholds for the jumps between two neighbouring cells.
struct RefinementCriteria {
  double interface, shock, density;
};

/// These bounds count in a block's own cells. They are empty if `low` is above `high`.
struct Reach {
  Int3 low = {INT32_MAX, INT32_MAX, INT32_MAX}, high = {-1, -1, -1};
};
/// The first bounds the cells of a block whose jump to the next cell reaches a threshold, and the second those that
/// reach half of one.
using RefinementTags = Vec<Reach, 2>;

/// Its tiles are whole blocks, whose ghost cells must be filled.
template <class Model, class Lanes> struct TagForRefinement {
  using V = typename Lanes::Value;

  Model model;
  Field<ScalarOf<V>> field;
  Frame<Model> frame;
  Tiles tiles;
  RefinementCriteria criteria;
  Span<RefinementTags> found;

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(const Team& team) const {
    const typename Lanes::Scope scope;
    const Tile tile = tiles(team);
    const Int3 count = tile.cells.count;
    RefinementTags own;
    for (int row = 0; row < count[1] * count[2]; ++row) {
      const int j = row % count[1], k = row / count[1];
      Lanes::each(team, count[0], [&](int i) SHOCKMIX_LAMBDA_INLINE {
        const Vec<V, 2> excess = excess_at(field.at(tile) + field.layout.shift({i, j, k}));
        if (!any(excess[1] >= V(0))) return;
        for (int lane = 0; lane < min(int(Lanes::width), count[0] - i); ++lane) {
          for (int tier = 0; tier < 2; ++tier) {
            if (Memory<V>::lane(excess[tier], lane) >= 0) take_in(own[tier], {i + lane, j, k});
          }
        }
      });
    }
    for (int n = 0; n < 6 && own[1].high[0] >= 0; ++n) {
      Kokkos::atomic_fetch_min(&found[tile.block][n / 3].low[n % 3], own[n / 3].low[n % 3]);
      Kokkos::atomic_fetch_max(&found[tile.block][n / 3].high[n % 3], own[n / 3].high[n % 3]);
    }
  }

 private:
  SHOCKMIX_INLINE static void take_in(Reach& reach, const Int3& cell) {
    for (int axis = 0; axis < 3; ++axis) {
      reach.low[axis] = min(reach.low[axis], cell[axis]);
      reach.high[axis] = max(reach.high[axis], cell[axis]);
    }
  }

  /// Returns by how much the largest jump exceeds its threshold, and half of that.
  SHOCKMIX_INLINE Vec<V, 2> excess_at(const ScalarOf<V>* at) const {
    const auto here = model.cons_to_prim(frame.load(at));
    const auto volumes = model.integrands(here).volume;
    const V rho = Model::density(here.q);
    Vec<V, 2> excess = filled<2>(V(-1));
    const auto compare = [&](V a, V b, V threshold) SHOCKMIX_LAMBDA_INLINE {
      excess = {max(abs(a - b) - threshold, excess[0]), max(fma(V(2), abs(a - b), -threshold), excess[1])};
    };
    SHOCKMIX_NO_UNROLL
    for (int axis = 0; axis < Model::dim; ++axis) {
      const auto next = model.cons_to_prim(frame.load(at + component(field.layout.stride, axis)));
      const V next_rho = Model::density(next.q);
      compare(here.p, next.p, V(criteria.shock) * min(rho * here.c2, next_rho * next.c2));
      // This measures a wave as the pressure does, but also finds an impact before it has raised any pressure.
      for (int d = 0; d < Model::dim; ++d) {
        if (d == axis) compare(here.velocity[d], next.velocity[d], V(criteria.shock) * sqrt(min(here.c2, next.c2)));
      }
      compare(rho, next_rho, V(criteria.density) * min(rho, next_rho));
      for (int m = 0; m < Model::n_materials; ++m)
        compare(volumes[m], model.integrands(next).volume[m], V(criteria.interface));
    }
    return excess;
  }
};

}  // namespace shockmix
