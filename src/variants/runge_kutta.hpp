// This is the operator of a Runge-Kutta stage, for one model.
#pragma once

#include "shockmix/kernels/first_order_stage.hpp"
#include "solver/reconstruction.hpp"
#include "variants/model_kernels.hpp"

namespace shockmix {

template <class Model, class Lanes> class StageOperator final : public RefluxedOperator<Model, Recorded::fluxes> {
  static_assert(check_runge_kutta_model<Model>());
  using Real = typename Model::Value;
  using LaneModel = typename Model::template With<typename Lanes::Value>;
  using Kernel = RkStage<LaneModel, Lanes>;

 public:
  SHOCKMIX_SETUP explicit StageOperator(const Problem& problem)
      : RefluxedOperator<Model, Recorded::fluxes>(problem.materials),
        euler_{LaneModel(problem.materials), Fluxes::number_for<Model>(problem.scheme.solver), muscl_for(problem)} {}

  Footprint footprint() const override { return {0, Model::dim - 1, EulerStep<Model>::radius}; }
  TileShape tile_shape() const override { return Kernel::tile_shape(); }

  SHOCKMIX_SETUP void apply(const KernelArgs<Real>& args) const override { launch(Kernel(euler_, args)); }

  SHOCKMIX_SETUP void apply_first_order(const KernelArgs<Real>& args, const Field<Real>& troubled) const override {
    const EulerStep<Model> euler{this->model(), euler_.flux, euler_.reconstruction};
    launch_fallback("shockmix::first_order_stage",
                    FirstOrderStage<Model>{euler, args, {args.from.layout.variable_stride, 0}}, troubled);
  }

 private:
  EulerStep<LaneModel> euler_;
};

template <class Model, class Lanes = DefaultLanes<typename Model::Value>>
SHOCKMIX_SETUP SolverPlan runge_kutta(const Problem& problem) {
  return plan_runge_kutta(problem, model_kernels<Model, Lanes>(problem),
                          OperatorPtr<typename Model::Value>(new StageOperator<Model, Lanes>(problem)));
}

}  // namespace shockmix
