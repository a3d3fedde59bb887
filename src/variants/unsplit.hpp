// This is the operator of unsplit wave propagation, and the choice of method and solver for the mixture models.
#pragma once

#include "shockmix/kernels/unsplit.hpp"
#include "shockmix/models/mixture.hpp"
#include "variants/split.hpp"

namespace shockmix {

template <template <class> class Riemann, class Model, class Lanes> class UnsplitOperator final
    : public RefluxedOperator<Model, Recorded::fluctuations> {
  using LaneModel = typename Model::template With<typename Lanes::Value>;
  using Kernel = Unsplit<Riemann, LaneModel, Lanes>;

 public:
  SHOCKMIX_SETUP explicit UnsplitOperator(const Materials& materials)
      : RefluxedOperator<Model, Recorded::fluctuations>(materials), lane_model_(materials) {}

  Footprint footprint() const override { return {0, 1, wave_propagation_radius, true}; }
  TileShape tile_shape() const override { return Kernel::tile_shape(); }
  SHOCKMIX_SETUP void apply(const KernelArgs<typename Model::Value>& args) const override {
    launch(Kernel(lane_model_, args));
  }

 private:
  LaneModel lane_model_;
};

template <template <class> class Riemann, class Model, class Lanes = DefaultLanes<typename Model::Value>>
SHOCKMIX_SETUP SolverPlan unsplit(const Problem& problem) {
  return plan_splitting(
      problem, model_kernels<Model, Lanes>(problem), SweepOperator<Riemann, Model, Extras::all, Lanes>::make,
      OperatorPtr<typename Model::Value>(new UnsplitOperator<Riemann, Model, Lanes>(problem.materials)));
}

/// Where the flow varies along only one axis, the unsplit method is the split one.
template <template <class> class Riemann, class Model> SolverPlan wave_propagation(const Problem& problem) {
  if constexpr (Model::axes == 2) {
    if (problem.scheme.method == Method::unsplit) return unsplit<Riemann, Model>(problem);
  }
  return split<Riemann, Model>(problem);
}

}  // namespace shockmix
