// The census of a field as it stands, with the bits that a step's own census gives.
#pragma once

#include "shockmix/kernels/diagnostics.hpp"

namespace shockmix {

template <class Model, class Lanes> class DiagnosticsKernel {
  using V = typename Lanes::Value;

 public:
  static constexpr int scratch_bytes = 0;
  static constexpr int team_size() { return Lanes::team_size(64); }

  /// Of pass.from, in the frame of pass.axis.
  static void launch(const Model& model, const KernelArgs<ScalarOf<V>>& pass, bool adds_rates) {
    launch_teams<DiagnosticsKernel>("shockmix::look", pass.tiles, DiagnosticsKernel(model, pass, adds_rates));
  }

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(const Team& team) const {
    if (pass_.reductions.halted_before(pass_.number)) return;
    const typename Lanes::Scope scope;
    const Tile tile = pass_.tiles(team);
    const Block& block = pass_.blocks(tile.block);
    Diagnostics<Model> diagnostics(model_, pass_, block, pass_.axis, adds_rates_);
    for (int j = 0; j < tile.cells.count[1]; ++j) {
      const auto* row = pass_.from.at(tile) + j * pass_.from.layout.stride[1];
      Lanes::each(team, tile.cells.count[0], [&](int i) SHOCKMIX_LAMBDA_INLINE {
        const auto cell = model_.cons_to_prim(frame_.load(row + i));
        const int place = pass_.axis == 0 ? tile.cells.first[0] + i : tile.cells.first[1] + j;
        diagnostics.check(cell, tile.cells.count[0] - i);
        diagnostics.count(cell, {pass_.geometry, &block, pass_.axis, place}, tile.cells.count[0] - i);
      });
    }
    diagnostics.report(team, true);
  }

 private:
  DiagnosticsKernel(const Model& model, const KernelArgs<ScalarOf<V>>& pass, bool adds_rates)
      : model_(model), pass_(pass), frame_(pass.from.layout, pass.axis), adds_rates_(adds_rates) {}

  Model model_;
  KernelArgs<ScalarOf<V>> pass_;
  Frame<Model> frame_;
  bool adds_rates_;
};

}  // namespace shockmix
