// Godunov splitting: a sweep along each axis over the whole step, between two copies of the state.
#pragma once

#include <optional>
#include <utility>

#include "device/field_stepper.hpp"
#include "device/quiet_map.hpp"

namespace shockmix {

template <template <class> class Solver, class Model, class Lanes = DefaultLanes<typename Model::Value>>
class SplitStepper : public FieldStepper<Model> {
 public:
  using Real = typename Model::Value;
  static constexpr int copies = 2;

  explicit SplitStepper(const Problem& problem)
      : Base(problem), model_(problem.medium), spare_("shockmix::spare", mesh_, Model::n_vars) {
    if (problem.scheme.skip_quiet && problem.scheme.method == Method::split && mesh_.cut.count() == 1) {
      quiet_.emplace(problem, round_up<int>(QuietMap::least_width, last_axis > 0 ? tile_extent(last_axis)[0] : 64),
                     Model::momentum);
    }
    compute_all();
  }

  Survey resume() override { return this->survey(look(tiles_[last_axis]), last_axis); }

  Survey advance(double dt) override {
    if (quiet_ && steps_to_plan_-- == 0) plan();
    for (int first = 0; first <= last_axis;) {
      for (int axis = first; axis <= last_axis; ++axis) {
        sweep(axis, dt);
        std::swap(state_, spare_);
      }
      if (first == 0) this->cell_updates_ += computed_cells_;
      Ledger::Page page = ledger_.read(tiles_[last_axis].size());
      if (page.failed_pass < 0) {
        if (quiet_page_) page.add(*quiet_page_);
        return this->survey(page, last_axis);
      }
      if ((last_axis - page.failed_pass) % 2 == 0) std::swap(state_, spare_);  // back to that sweep's input
      state_replaced();  // half steps would outrun the quiet cells' margin
      recover(page.failed_pass, dt, 0);
      first = page.failed_pass + 1;
    }
    return resume();
  }

 protected:
  using Base = FieldStepper<Model>;
  using LaneModel = typename Model::template With<typename Lanes::Value>;
  using Base::ghosts_, Base::ledger_, Base::mesh_, Base::state_;

  LaneModel model_;
  Field<Real> spare_;

 private:
  static constexpr int last_axis = Model::axes - 1;
  using RowSweep = Sweep<Solver, LaneModel, Lanes, AlongRow>;
  using ColumnSweep = std::conditional_t<last_axis == 0, RowSweep, Sweep<Solver, LaneModel, Lanes, AcrossRows>>;

  static Int3 tile_extent(int axis) { return axis == 0 ? RowSweep::tile_extent(0) : ColumnSweep::tile_extent(axis); }

  void launch(const Pass<Real>& pass) const {
    if (last_axis == 0 || pass.axis == 0) RowSweep::launch(model_, pass);
    else ColumnSweep::launch(model_, pass);
  }

  /// From state_ into spare_.
  void sweep(int axis, double dt) const {
    ghosts_.fill(state_, axis);
    Pass<Real> pass = this->pass(state_, spare_, tiles_[axis], axis, dt);
    pass.count = axis == last_axis;
    launch(pass);
  }

  Ledger::Page look(const Tiles& tiles) const {
    Pass<Real> pass = this->pass(state_, spare_, tiles, last_axis, 0);
    pass.count = pass.look_only = true;
    launch(pass);
    Ledger::Page page = ledger_.read(tiles.size());
    if (page.failed_pass >= 0) this->fail(state_);
    return page;
  }

  /// Completes a sweep that has left bad cells in spare_: by repair, or else as two sweeps of half the step.
  void recover(int axis, double dt, int halvings) {
    const auto redo = [&](const Field<Real>& marks) {
      redo_near_marks<Solver>(this->scalar_model_, this->pass(state_, spare_, {}, axis, dt), marks);
    };
    if (this->repair(spare_, redo)) return std::swap(state_, spare_);
    if (halvings == Base::most_halvings) this->fail(spare_);
    ++this->fallbacks_;
    for (int half = 0; half < 2; ++half) {
      sweep(axis, dt / 2);
      if (ledger_.read(0).failed_pass < 0) std::swap(state_, spare_);
      else recover(axis, dt / 2, halvings + 1);
    }
  }

  void compute_all() {
    for (int axis = 0; axis <= last_axis; ++axis) tiles_[axis].assign(whole_blocks(mesh_), tile_extent(axis));
    ledger_.reserve(tiles_[last_axis].size());
    computed_cells_ = double(mesh_.grid.all().size());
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
    const std::vector<Tile> skipped = quiet_->boxes(true, last_axis);
    if (skipped.empty()) return compute_all();
    if (change.newly_quiet) Kokkos::deep_copy(spare_.data, state_.data);
    computed_cells_ = double(mesh_.grid.all().size());
    for (const Tile& box : skipped) computed_cells_ -= double(box.cells.size());
    for (int axis = 0; axis <= last_axis; ++axis) tiles_[axis].assign(quiet_->boxes(false, axis), tile_extent(axis));
    quiet_tiles_.assign(skipped, tile_extent(last_axis));
    ledger_.reserve(max(tiles_[last_axis].size(), quiet_tiles_.size()));
    quiet_page_ = look(quiet_tiles_);
  }

  Vec<Tiles, 3> tiles_;
  Tiles quiet_tiles_;
  std::optional<QuietMap> quiet_;
  std::optional<Ledger::Page> quiet_page_;
  int steps_to_plan_ = 1;
  double computed_cells_ = 0;
};

}  // namespace shockmix
