// A field of its own keeps the largest pressure that each cell has had.
#pragma once

#include "shockmix/kernels/kernel_args.hpp"

namespace shockmix {

template <class Real> struct MaxPressureArgs {
  Field<Real> state, max_pressure;
  Tiles tiles;
  ReductionSlot stage;
  bool is_first;  ///< the field holds nothing yet
};

template <class Model, class Lanes> struct RaiseMaxPressure {
  using V = typename Lanes::Value;

  Model model;
  MaxPressureArgs<ScalarOf<V>> args;

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(const Team& team) const {
    if (args.stage.is_halted()) return;
    const typename Lanes::Scope scope;
    const Tile tile = args.tiles(team);
    const Frame<Model> frame(args.state.layout.variable_stride, 0);
    for_each_value<Lanes>(team, tile, [&](const Int3& place, int) SHOCKMIX_LAMBDA_INLINE {
      const V p = model.cons_to_prim(frame.load(args.state.at(tile.block, place))).p;
      auto* kept = args.max_pressure.at(tile.block, place);
      Memory<V>::store(kept, args.is_first ? p : max(p, Memory<V>::load(kept)));
    });
  }
};

}  // namespace shockmix
