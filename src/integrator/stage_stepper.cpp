#include "integrator/stage_stepper.hpp"

namespace shockmix {
namespace {

constexpr int stage_count = 3;
constexpr double stage_weights[stage_count] = {1, 0.25, 2.0 / 3};

}  // namespace

template <class Real>
StageStepper<Real>::StageStepper(const Problem& problem, const StateShape& shape,
                                 std::unique_ptr<CellKernels<Real>> cells, std::unique_ptr<StageKernels<Real>> stages)
    : Base(problem, shape, std::move(cells)), stages_(std::move(stages)) {}

template <class Real> void StageStepper<Real>::blocks_changed() {
  this->assign(strips_, this->mesh_.whole_blocks(), stages_->tile_shape(), halo());
  this->assign_corrected(corrected_, this->mesh_.whole_blocks(), halo());
}

/// The first try finds whether the step has a bad cell, but not which stage made it.
template <class Real> Totals StageStepper<Real>::advance(double dt) {
  counters_.cell_updates += double(this->mesh_.map->total_cells());
  for (int stage = 0; stage < stage_count; ++stage) run_stage(stage, dt, stage + 1 < stage_count);
  const Reductions::Page page = this->shared(this->own_page(strips_.size(), corrected_, spares_[0]));
  if (page.failed_pass >= 0) {
    advance_with_fallback(dt, 0);
    return this->take_totals();
  }
  for (int stage = 0; stage < stage_count; ++stage) counters_.floored += page.floored[stage];
  std::swap(state_, spares_[0]);
  return this->conclude(page);
}

template <class Real>
void StageStepper<Real>::run_stage(int stage, double dt, bool defer_check, const Field<Real>* marks) const {
  KernelArgs<Real> pass = this->pass(stage == 0 ? state_ : target(stage - 1), target(stage), strips_, halo().last, dt);
  pass.number = stage;
  pass.count = stage + 1 == stage_count;
  const RkStage<Real> blend{state_, stage_weights[stage], defer_check};
  const auto redo = [&](const KernelArgs<Real>& whole) {
    if (marks) stages_->redo(whole, blend, *marks);
  };
  this->run(
      pass, halo(), [&](const KernelArgs<Real>& part) { stages_->stage(part, blend); }, blend.weight, redo);
}

/// A stage that leaves bad cells is repaired; if that fails, the step is taken in two halves.
template <class Real> void StageStepper<Real>::advance_with_fallback(double dt, int halvings) {
  Index floored = 0;
  for (int stage = 0; stage < stage_count; ++stage) {
    run_stage(stage, dt, false);
    const Reductions::Page page = this->shared(this->own_page());
    floored += page.floored[stage];
    const auto redo = [&](const Field<Real>& marks) { run_stage(stage, dt, false, &marks); };
    if (page.failed_pass < 0 || this->repair(target(stage), redo)) continue;
    if (halvings == Base::most_halvings) this->fail(target(stage));
    ++counters_.fallbacks;
    advance_with_fallback(dt / 2, halvings + 1);
    return advance_with_fallback(dt / 2, halvings + 1);
  }
  counters_.floored += floored;
  std::swap(state_, spares_[0]);
}

template class StageStepper<double>;

}  // namespace shockmix
