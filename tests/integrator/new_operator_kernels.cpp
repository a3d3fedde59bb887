// This file defines the smallest complete operator, and is the place to start a new one from.
#include "support/flow.hpp"
#include "variants/split.hpp"

namespace shockmix {
namespace {

/// Linear drag obeys (rho u)_t = -k rho u. It leaves the total energy, so it turns kinetic energy into heat.
template <class Model, class Real = typename Model::Value> struct DragKernel {
  KernelArgs<Real> args;
  double rate;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    if (args.reductions.is_halted()) return;
    const Tile tile = args.tiles(team);
    const Frame<Model> frame(args.from.layout.variable_stride, 0);
    const auto decay = Real(exp(-rate * args.dt()));  // This solves the equation exactly.
    for (int n = team.team_rank(); n < tile.cells.size(); n += team.team_size()) {
      const Int3 cell = tile.cells.cell(n);
      typename Model::State q = frame.load(args.from.at(tile.block, cell));
      for (int d = 0; d < Model::dim; ++d) q[Model::momentum + d] *= decay;
      frame.store(args.to.at(tile.block, cell), q);
    }
  }
};

/// Drag cannot make a cell inadmissible, so it needs no check and no fallback. It must not be the last operator of a
/// step, as it takes no totals.
template <class Model, class Real = typename Model::Value> class Drag final : public Operator<Real> {
 public:
  explicit Drag(double rate) : rate_(rate) {}

  Footprint footprint() const override { return Footprint::own_cell(); }
  TileShape tile_shape() const override { return {{256, 4, 1}, 1}; }

  void apply(const KernelArgs<Real>& args) const override {
    launch_teams<DefaultLanes<Real>::team_size(128), 0>("drag", args.tiles.size, DragKernel<Model>{args, rate_});
  }

 private:
  double rate_;
};

constexpr double drag_rate = 3;

/// A step is the drag, and then the one sweep of a 1D grid.
std::unique_ptr<Solver> solver_with_drag(const Problem& problem) {
  using Model = FiveEquation<double, 1, LinearClosure<double, 1>>;
  using Lanes = DefaultLanes<double>;
  const Substep<double> drag(std::make_shared<Drag<Model>>(drag_rate));
  const Substep<double> sweep(SweepOperator<Hllc, Model, Extras::all, Lanes>::make(problem, 0));
  return plan_solver(problem, Step<double>{model_kernels<Model, Lanes>(problem), {drag, sweep}}).make();
}

// The sweep alone would let this uniform stream be skipped. The drag has not said that it may be, so it is not.
TEST(NewOperator, SlowsAUniformStreamThoughQuietCellsMayBeSkipped) {
  Flow flow(R"({"materials": {"gas": {"eos": "ideal", "gamma": 1.4}}, "time": {"end": 0.05},
    "grid": {"lower": [0], "upper": [1], "cells": [2000]}, "boundaries": {"x": "periodic"},
    "initial": [{"material": "gas", "density": 1, "pressure": 1, "velocity": [2]}], "scheme": {"skip_quiet": true}})",
            {}, solver_with_drag);
  const double u = 2 * std::exp(-drag_rate * 0.05);
  EXPECT_LT(max_distance(flow.run()["velocity_x"], u), 1e-12);
  EXPECT_LT(max_distance(flow["pressure"], 1 + 0.4 * (2 * 2 - u * u) / 2), 1e-12);
}

}  // namespace
}  // namespace shockmix
