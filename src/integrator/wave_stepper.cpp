#include "integrator/wave_stepper.hpp"

namespace shockmix {

template <class Real>
WaveStepper<Real>::WaveStepper(const Problem& problem, const StateShape& shape,
                               std::unique_ptr<CellKernels<Real>> cells, std::unique_ptr<WaveKernels<Real>> waves)
    : Base(problem, shape, std::move(cells)), waves_(std::move(waves)), last_axis_(shape.axes - 1) {}

template <class Real> Totals WaveStepper<Real>::advance(double dt) {
  if (quiet_ && steps_to_plan_-- == 0) skip_quiet_cells();
  counters_.cell_updates += computed_cells_;
  bool planes = waves_->has_planes();
  for (int first = 0; first <= last_axis_;) {
    const Reductions::Page page = sweep_all(first, planes, dt);
    if (page.failed_pass < 0) return this->conclude(page);
    state_replaced();  // half steps would outrun the quiet cells' margin
    if (std::exchange(planes, false) && page.failed_pass == 1) {
      if (problem_.scheme.method == Method::unsplit) ++counters_.fallbacks;
      continue;
    }
    recover(page, dt, 0);
    first = page.failed_pass + 1;
  }
  return this->take_totals();
}

template <class Real>
void WaveStepper<Real>::sweep(int axis, bool plane, double dt, const typename Base::Launch& redo) const {
  KernelArgs<Real> pass = this->pass(state_, spares_[0], (plane ? in_planes_ : along_[axis]).all, axis, dt);
  pass.number = axis;
  pass.count = axis == last_axis_;
  const auto launch = [&](const KernelArgs<Real>& part) { plane ? waves_->sweep_planes(part) : waves_->sweep(part); };
  this->run(pass, halo(axis, plane), launch, 1, redo);
}

template <class Real> Reductions::Page WaveStepper<Real>::sweep_all(int first, bool planes, double dt) {
  for (int axis = planes ? 1 : first;; ++axis) {
    const bool plane = planes && axis == 1, last = axis == last_axis_;
    sweep(axis, plane, dt);
    std::swap(state_, spares_[0]);
    // A bad cell halts the later passes of its own rank. The others must be told before they overwrite the input.
    if (!last && problem_.ranks.size() == 1) continue;
    const Work& work = plane ? in_planes_ : along_[axis];
    Reductions::Page page = last ? this->own_page(work.all.size(), work.corrected, state_) : this->own_page();
    if (last && quiet_page_) page.add(*quiet_page_);
    page = this->shared(page);
    for (int done = 0; done < (page.failed_pass < 0 ? Reductions::passes : page.failed_pass); ++done)
      counters_.floored += page.floored[done];
    if (page.failed_pass >= 0 && (axis - page.failed_pass) % 2 == 0) std::swap(state_, spares_[0]);
    if (last || page.failed_pass >= 0) return page;
  }
}

/// Completes a sweep that has left bad cells in the spare copy: by repair, or else as two sweeps of half the step.
template <class Real> void WaveStepper<Real>::recover(const Reductions::Page& failed, double dt, int halvings) {
  const int axis = failed.failed_pass;
  const auto redo = [&](const Field<Real>& marks) {
    sweep(axis, false, dt, [&](const KernelArgs<Real>& pass) { waves_->redo(pass, marks); });
  };
  if (this->repair(spares_[0], redo)) {
    counters_.floored += failed.floored[axis];
    return std::swap(state_, spares_[0]);
  }
  if (halvings == Base::most_halvings) this->fail(spares_[0]);
  ++counters_.fallbacks;
  for (int half = 0; half < 2; ++half) {
    sweep(axis, false, dt / 2);
    const Reductions::Page page = this->shared(this->own_page());
    if (page.failed_pass >= 0) {
      recover(page, dt / 2, halvings + 1);
    } else {
      counters_.floored += page.floored[axis];
      std::swap(state_, spares_[0]);
    }
  }
}

template <class Real> void WaveStepper<Real>::compute(const std::vector<Tile>& boxes) {
  const auto assign = [&](Work& work, const TileShape& shape, int axis, bool plane) {
    this->assign(work.all, boxes, shape, halo(axis, plane));
    if (axis == last_axis_) this->assign_corrected(work.corrected, boxes, halo(axis, plane));
  };
  for (int axis = 0; axis <= last_axis_; ++axis) assign(along_[axis], waves_->tile_shape(axis), axis, false);
  if (waves_->has_planes()) assign(in_planes_, waves_->plane_tile_shape(), 1, true);
  std::vector<double> cells = {0};
  for (const Tile& box : boxes) cells[0] += double(box.cells.size());
  problem_.ranks.sum(cells);
  computed_cells_ = cells[0];
  quiet_page_.reset();
}

template <class Real> void WaveStepper<Real>::blocks_changed() {
  compute(mesh_.whole_blocks());
  quiet_.reset();
  if (problem_.scheme.skip_quiet && problem_.scheme.method == Method::split && QuietMap::steps(*mesh_.map) > 1)
    quiet_.emplace(mesh_, this->shape_.momentum);
  steps_to_plan_ = 0;  // a regrid only copies what is uniform; any other change is followed by state_replaced()
}

/// The next step computes every cell, so that each has been settled by the sweeps' own arithmetic.
template <class Real> void WaveStepper<Real>::state_replaced() {
  steps_to_plan_ = 1;
  if (!quiet_page_) return;
  quiet_->wake_all();
  compute(mesh_.whole_blocks());
}

/// Chooses the cells that the next few steps compute. The others are the same in both copies, and counted once.
template <class Real> void WaveStepper<Real>::skip_quiet_cells() {
  steps_to_plan_ = QuietMap::steps(*mesh_.map) - 1;
  for (int axis = 0; axis < mesh_.grid().dim; ++axis) this->gather({axis, axis, false}).run(state_, state_);
  if (!quiet_->update(state_, spares_[0])) return;
  compute(quiet_->boxes(false));
  quiet_tiles_.assign(quiet_->boxes(true), looking_tiles);
  quiet_page_ = this->look(state_, quiet_tiles_);
}

template class WaveStepper<double>;
template class WaveStepper<float>;

}  // namespace shockmix
