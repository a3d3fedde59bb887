// Godunov splitting: a sweep along each axis over the whole step, between two copies of the state.
#pragma once

#include <utility>

#include "device/field_stepper.hpp"

namespace shockmix {

template <template <class> class Solver, class Model, class Lanes = DefaultLanes<typename Model::Value>>
class SplitStepper : public FieldStepper<Model> {
 protected:
  using Base = FieldStepper<Model>;
  using Real = typename Model::Value;
  using LaneModel = typename Model::template With<typename Lanes::Value>;
  using RowSweep = Sweep<Solver, LaneModel, Lanes, AlongRow>;
  using ColumnSweep = Sweep<Solver, LaneModel, Lanes, AcrossRows>;
  using Base::ghosts_, Base::mesh_, Base::problem_, Base::state_;
  static constexpr int last_axis = Model::dim - 1;

 public:
  explicit SplitStepper(const Problem& problem)
      : Base(problem),
        model_(problem.medium),
        spare_("shockmix::spare", mesh_, Model::n_vars),
        teams_(std::conditional_t<last_axis == 0, RowSweep, ColumnSweep>::tiling(state_.layout, last_axis)
                   .league_size(mesh_)),
        ledger_(teams_, Census<Model>::sums) {}

  Survey start() override {
    ghosts_.hold(state_);
    return look();
  }

  Survey advance(double dt) override {
    for (int first = 0; first <= last_axis;) {
      for (int axis = first; axis <= last_axis; ++axis) {
        sweep(axis, dt);
        std::swap(state_, spare_);
      }
      const Ledger::Page page = ledger_.read(teams_);
      if (page.failed_pass < 0) return this->survey(page, last_axis);
      if ((last_axis - page.failed_pass) % 2 == 0) std::swap(state_, spare_);  // back to that sweep's input
      recover(page.failed_pass, dt, 0);
      first = page.failed_pass + 1;
    }
    return look();
  }

 protected:
  Pass<Real> pass(int axis, double dt) const {
    const Grid& grid = problem_.grid;
    const Geometry geometry = axis == grid.radial_axis() ? grid.geometry : Geometry::cartesian;
    return {state_, spare_, mesh_.blocks, ledger_, dt, axis, geometry, problem_.scheme.limiter, axis == last_axis,
            false};
  }

  void launch(const Pass<Real>& pass) const {
    if constexpr (last_axis > 0) {
      if (pass.axis > 0) return ColumnSweep::launch(model_, mesh_, pass);
    }
    RowSweep::launch(model_, mesh_, pass);
  }

  /// From state_ into spare_.
  void sweep(int axis, double dt) const {
    ghosts_.fill(state_, axis);
    launch(pass(axis, dt));
  }

  Survey look() const {
    Pass<Real> looking = pass(last_axis, 0);
    looking.look_only = true;
    launch(looking);
    const Ledger::Page page = ledger_.read(teams_);
    if (page.failed_pass >= 0) this->fail(state_);
    return this->survey(page, last_axis);
  }

  /// Completes a sweep that has left bad cells in spare_: by repair, or else as two sweeps of half the step.
  void recover(int axis, double dt, int halvings) {
    constexpr int most_halvings = 8;
    const auto redo = [&](const Field<Real>& marks) {
      redo_near_marks<Solver>(this->scalar_model_, pass(axis, dt), marks);
    };
    if (this->repair(spare_, redo)) return std::swap(state_, spare_);
    if (halvings == most_halvings) this->fail(spare_);
    ++this->fallbacks_;
    for (int half = 0; half < 2; ++half) {
      sweep(axis, dt / 2);
      if (ledger_.read(teams_).failed_pass < 0) std::swap(state_, spare_);
      else recover(axis, dt / 2, halvings + 1);
    }
  }

  LaneModel model_;
  Field<Real> spare_;
  int teams_;
  Ledger ledger_;
};

}  // namespace shockmix
