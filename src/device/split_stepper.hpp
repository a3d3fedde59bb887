// Godunov splitting: a sweep along each axis over the whole step, between two copies of the state.
#pragma once

#include <optional>
#include <utility>

#include "device/field_stepper.hpp"
#include "device/quiet_map.hpp"
#include "device/sweeps.hpp"

namespace shockmix {

template <template <class> class Solver, class Model, bool Plain = false,
          class Lanes = DefaultLanes<typename Model::Value>>
class SplitStepper : public FieldStepper<Model, Lanes> {
 public:
  using Real = typename Model::Value;
  static constexpr int copies = 2;

  explicit SplitStepper(const Problem& problem)
      : Base(problem), spare_("shockmix::spare", mesh_, Model::n_vars), sweeps_(problem) {
    if (problem.scheme.skip_quiet && problem.scheme.method == Method::split && mesh_.cut.count() == 1) {
      quiet_.emplace(problem, last_axis > 0 ? 32 : 64, Model::momentum);
    }
    compute_all();
  }

  Survey advance(double dt) override {
    if (quiet_ && steps_to_plan_-- == 0) plan();
    this->cell_updates_ += computed_cells_;
    bool fused = sweeps_.fuses();
    for (int first = 0; first <= last_axis;) {
      const int teams = launch_passes(first, fused, dt);
      Ledger::Page page = ledger_.read(teams);
      if (page.failed_pass < 0) {
        this->count_floored(page);
        if (quiet_page_) page.add(*quiet_page_);
        return this->survey(page);
      }
      if ((last_axis - page.failed_pass) % 2 == 0) std::swap(state_, spare_);  // back to that pass's input
      state_replaced();  // half steps would outrun the quiet cells' margin
      if (std::exchange(fused, false) && page.failed_pass == 1) continue;  // one at a time, they can be repaired
      this->count_floored(page, page.failed_pass - 1);
      recover(page, dt, 0);
      first = page.failed_pass + 1;
    }
    return this->resume();
  }

 protected:
  using Base = FieldStepper<Model, Lanes>;
  using Base::ghosts_, Base::last_axis, Base::ledger_, Base::mesh_, Base::model_, Base::state_;
  using LaneModel = typename Base::LaneModel;

  Field<Real> spare_;

 private:
  /// A pass has the number of its last axis.
  Pass<Real> pass(const Field<Real>& from, const Field<Real>& to, const Tiles& tiles, int axis, double dt) const {
    Pass<Real> result = Base::pass(from, to, tiles, axis, dt);
    result.number = axis;
    result.count = axis == last_axis;
    return result;
  }

  /// From the axis `first` on. Returns how many teams the last pass had.
  int launch_passes(int first, bool fused, double dt) {
    for (int axis = fused ? 1 : first; axis <= last_axis; ++axis) {
      if (fused && axis == 1) sweep_planes(dt);
      else sweep(axis, dt);
      std::swap(state_, spare_);
    }
    return fused && last_axis == 1 ? plane_tiles_.size() : tiles_[last_axis].size();
  }

  /// From state_ into spare_.
  void sweep(int axis, double dt) const {
    ghosts_.fill(state_, axis);
    sweeps_.along_axis(pass(state_, spare_, tiles_[axis], axis, dt));
  }

  void sweep_planes(double dt) const {
    for (int axis = 0; axis < 2; ++axis) ghosts_.fill(state_, axis);
    sweeps_.along_plane(pass(state_, spare_, plane_tiles_, 1, dt));
  }

  /// Completes a sweep that has left bad cells in spare_: by repair, or else as two sweeps of half the step.
  void recover(const Ledger::Page& failed, double dt, int halvings) {
    const int axis = failed.failed_pass;
    const auto redo = [&](const Field<Real>& marks) {
      redo_near_marks<Solver>(this->scalar_model_, pass(state_, spare_, {}, axis, dt), marks);
    };
    if (this->repair(spare_, redo)) {
      this->floored_ += failed.floored[axis];
      return std::swap(state_, spare_);
    }
    if (halvings == Base::most_halvings) this->fail(spare_);
    ++this->fallbacks_;
    for (int half = 0; half < 2; ++half) {
      sweep(axis, dt / 2);
      const Ledger::Page page = ledger_.read(0);
      if (page.failed_pass >= 0) {
        recover(page, dt / 2, halvings + 1);
      } else {
        this->count_floored(page);
        std::swap(state_, spare_);
      }
    }
  }

  void compute(const std::vector<Tile>& boxes) {
    for (int axis = 0; axis <= last_axis; ++axis) tiles_[axis].assign(boxes, sweeps_.tile_shape(axis));
    if (sweeps_.fuses()) plane_tiles_.assign(boxes, sweeps_.plane_tile_shape());
    ledger_.reserve(max(tiles_[last_axis].size(), plane_tiles_.size()));
    computed_cells_ = 0;
    for (const Tile& box : boxes) computed_cells_ += double(box.cells.size());
  }

  void compute_all() {
    compute(whole_blocks(mesh_));
    quiet_page_.reset();
  }

  /// The next step computes every cell, so that each has been settled by the sweeps' own arithmetic.
  void state_replaced() override {
    steps_to_plan_ = 1;
    if (!quiet_page_) return;
    quiet_->wake_all();
    compute_all();
  }

  /// Chooses the cells that the next few steps compute. The others are the same in both copies, and counted once.
  void plan() {
    steps_to_plan_ = QuietMap::steps - 1;
    for (int axis = 0; axis < Model::dim; ++axis) ghosts_.fill(state_, axis);
    const QuietMap::Change change = quiet_->update(state_);
    if (!change.any) return;
    const std::vector<Tile> skipped = quiet_->boxes(true);
    if (skipped.empty()) return compute_all();
    if (change.newly_quiet) Kokkos::deep_copy(spare_.data, state_.data);
    compute(quiet_->boxes(false));
    quiet_tiles_.assign(skipped, Base::Looker::tile_shape());
    ledger_.reserve(quiet_tiles_.size());
    quiet_page_ = this->look(quiet_tiles_);
  }

  Sweeps<Solver, LaneModel, Plain, Lanes> sweeps_;
  Vec<Tiles, 3> tiles_;
  Tiles plane_tiles_, quiet_tiles_;
  std::optional<QuietMap> quiet_;
  std::optional<Ledger::Page> quiet_page_;
  int steps_to_plan_ = 1;
  double computed_cells_ = 0;
};

}  // namespace shockmix
