// This kernel takes the diagnostics of a field as it stands, with the bits that a step's own diagnostics give.
#pragma once

#include "shockmix/kernels/diagnostics.hpp"

namespace shockmix {

inline constexpr TileShape diagnostics_tiles = {{backend.is_gpu ? 128 : 1024, 32, 1}, 1};

/// It reads args.from, in the frame of args.axis.
template <class Model, class Lanes> struct DiagnosticsKernel {
  using V = typename Lanes::Value;

  Model model;
  KernelArgs<ScalarOf<V>> args;
  Frame<Model> frame;
  CourantRule rule;

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(const Team& team) const {
    if (args.reductions.is_halted()) return;
    const typename Lanes::Scope scope;
    const Tile tile = args.tiles(team);
    const Metric<V> metric = args.template metric<Model, true>(args.blocks[tile.block], args.axis);
    Diagnostics<Model> diagnostics(model, args, tile, args.axis, rule);
    for_each_value<Lanes>(team, tile, [&](const Int3& place, int live) SHOCKMIX_LAMBDA_INLINE {
      const auto cell = model.cons_to_prim(frame.load(args.from.at(tile.block, place)));
      diagnostics.check(cell, live);
      diagnostics.template count<true>(cell, metric.moved(component(place, args.axis)), live, place);
    });
    diagnostics.report(team, true);
  }
};

}  // namespace shockmix
