// This kernel takes the diagnostics of a field as it stands, with the bits that a step's own diagnostics give.
#pragma once

#include "shockmix/kernels/diagnostics.hpp"

namespace shockmix {

inline constexpr TileShape diagnostics_tiles = {{1024, 32, 1}, 1};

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
    const Block& block = args.blocks[tile.block];
    const Metric<V> metric = args.template metric<Model>(block, args.axis);
    Diagnostics<Model> diagnostics(model, args, block, args.axis, rule);
    for (int j = 0; j < tile.cells.count[1]; ++j) {
      const auto* row = args.from.at(tile) + j * args.from.layout.stride[1];
      Lanes::each(team, tile.cells.count[0], [&](int i) SHOCKMIX_LAMBDA_INLINE {
        const auto cell = model.cons_to_prim(frame.load(row + i));
        const int place = args.axis == 0 ? tile.cells.first[0] + i : tile.cells.first[1] + j;
        diagnostics.check(cell, tile.cells.count[0] - i);
        diagnostics.count(cell, metric.moved(place), tile.cells.count[0] - i);
      });
    }
    diagnostics.report(team, true);
  }
};

}  // namespace shockmix
