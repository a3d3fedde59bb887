// The three-stage, third-order, strong-stability-preserving Runge-Kutta method of Shu and Osher (1988).
#pragma once

#include <utility>

#include "device/field_stepper.hpp"
#include "shockmix/methods/stage.hpp"

namespace shockmix {

/// For a Riemann solver between materials of which one is a liquid or a solid: stiff even under no pressure.
inline bool needs_gentle_composition(const Problem& problem) {
  const Scheme& scheme = problem.scheme;
  bool stiff = false;
  for (int k = 0; k < problem.medium.count; ++k) {
    const VanDerWaals* gas = van_der_waals_form(problem.medium.eos[k]);
    const double rho = problem.medium.typical_density[k];
    const Reference<double> r = problem.medium.eos[k].reference(rho);
    stiff = stiff || (gas ? gas->B > 0 : r.P / r.g < 0.05 * r.stiffness(rho, r.P / r.g));
  }
  return stiff && problem.medium.count > 1 && scheme.limiter != Limiter::first_order &&
         (scheme.solver == SolverKind::hllc || scheme.solver == SolverKind::roe);
}

template <class Model, class Lanes = DefaultLanes<typename Model::Value>> class RungeKuttaStepper
    : public FieldStepper<Model, Lanes> {
 public:
  using Real = typename Model::Value;
  static constexpr int copies = 3;

  explicit RungeKuttaStepper(const Problem& problem)
      : Base(problem),
        euler_{this->model_, problem.scheme.solver, problem.scheme.limiter, needs_gentle_composition(problem)},
        odd_("shockmix::odd_stages", mesh_, Model::n_vars),
        even_("shockmix::even_stage", mesh_, Model::n_vars),
        strips_(this->tiles_of_all(Kernel::tile_shape())) {}

  Survey advance(double dt) override {
    this->cell_updates_ += double(mesh_.grid.all().size());
    const Ledger::Page page = launch_stages(0, dt, true);
    return page.failed_pass < 0 ? accept(page) : advance_with_care(dt, 0);
  }

 private:
  using Base = FieldStepper<Model, Lanes>;
  using LaneModel = typename Base::LaneModel;
  using Kernel = Stage<LaneModel, Lanes>;
  using Base::ledger_, Base::mesh_, Base::state_;
  static constexpr int stages = 3;

  StagePass<Real> pass(int stage, double dt) const {
    const Field<Real>& from = stage == 0 ? state_ : stage == 1 ? odd_ : even_;
    constexpr double weights[stages] = {1, 0.25, 2.0 / 3};
    StagePass<Real> result{Base::pass(from, stage == 1 ? even_ : odd_, strips_, Base::last_axis, dt), state_,
                           weights[stage]};
    result.number = stage;
    result.count = stage + 1 == stages;
    return result;
  }

  /// From the stage `first` on. A `trusting` step finds that it has a bad cell, but not which stage made it.
  Ledger::Page launch_stages(int first, double dt, bool trusting) const {
    for (int stage = first; stage < stages; ++stage) {
      StagePass<Real> next = pass(stage, dt);
      next.trusting = trusting && !next.count;
      for (int axis = 0; axis < Model::dim; ++axis) this->ghosts_.fill(next.from, axis);
      launch(Kernel(euler_, next));
    }
    return ledger_.read(strips_.size());
  }

  Survey accept(const Ledger::Page& page) {
    this->count_floored(page);
    std::swap(state_, odd_);
    return this->survey(page);
  }

  /// A stage that leaves bad cells is repaired; if that fails, the step is taken in two halves.
  Survey advance_with_care(double dt, int halvings) {
    for (int first = 0; first < stages;) {
      const Ledger::Page page = launch_stages(first, dt, false);
      if (page.failed_pass < 0) return accept(page);
      const StagePass<Real> failed = pass(page.failed_pass, dt);
      const EulerStep<Model> scalar{this->scalar_model_, euler_.solver, euler_.limiter, euler_.gentle_composition};
      if (!this->repair(failed.to, [&](const Field<Real>& marks) { redo_stage_near_marks(scalar, failed, marks); })) {
        if (halvings == Base::most_halvings) this->fail(failed.to);
        ++this->fallbacks_;
        advance_with_care(dt / 2, halvings + 1);
        return advance_with_care(dt / 2, halvings + 1);
      }
      this->count_floored(page);
      first = page.failed_pass + 1;
    }
    std::swap(state_, odd_);
    return this->resume();
  }

  EulerStep<LaneModel> euler_;
  Field<Real> odd_, even_;
  Tiles strips_;
};

}  // namespace shockmix
