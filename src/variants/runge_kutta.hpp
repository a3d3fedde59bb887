// StageKernels for one model.
#pragma once

#include "integrator/stage_stepper.hpp"
#include "shockmix/kernels/first_order_stage.hpp"
#include "variants/model_kernels.hpp"

namespace shockmix {

/// For a Riemann solver between materials of which one is a liquid or a solid: stiff even under no pressure.
inline bool needs_gentle_composition(const Problem& problem) {
  const Scheme& scheme = problem.scheme;
  bool stiff = false;
  for (int k = 0; k < problem.materials.count; ++k) {
    const VanDerWaals* gas = van_der_waals_form(problem.materials.eos[k]);
    const double rho = problem.materials.typical_density[k];
    const MieGruneisen<double> r = problem.materials.eos[k].reference(rho);
    stiff = stiff || (gas ? gas->B > 0 : r.P / r.g < 0.05 * r.stiffness(rho, r.P / r.g));
  }
  return stiff && problem.materials.count > 1 && scheme.limiter != Limiter::first_order &&
         Fluxes::traits()[Fluxes::number_of(scheme.solver)].nature == Nature::riemann_solver;
}

template <class Model, class Lanes> class RungeKuttaKernels : public StageKernels<typename Model::Value> {
  using Real = typename Model::Value;
  using LaneModel = typename Model::template With<typename Lanes::Value>;
  using Kernel = Stage<LaneModel, Lanes>;

 public:
  explicit RungeKuttaKernels(const Problem& problem)
      : scalar_{Model(problem.materials), Fluxes::number_of(problem.scheme.solver), problem.scheme.limiter,
                needs_gentle_composition(problem)},
        euler_{LaneModel(problem.materials), scalar_.flux, scalar_.limiter, scalar_.gentle_composition} {}

  TileShape tile_shape() const override { return Kernel::tile_shape(); }
  void stage(const KernelArgs<Real>& pass, const RkStage<Real>& blend) const override {
    launch(Kernel(euler_, pass, blend));
  }
  void redo(const KernelArgs<Real>& pass, const RkStage<Real>& blend, const Field<Real>& marks) const override {
    first_order_stage(scalar_, pass, blend, marks);
  }

 private:
  EulerStep<Model> scalar_;
  EulerStep<LaneModel> euler_;
};

template <class Model, class Lanes = DefaultLanes<typename Model::Value>> Recipe runge_kutta() {
  return recipe<StageStepper, RungeKuttaKernels<Model, Lanes>, Model, Lanes, true>();
}

}  // namespace shockmix
