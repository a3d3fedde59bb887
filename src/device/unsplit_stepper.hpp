#pragma once

#include "device/split_stepper.hpp"
#include "shockmix/methods/unsplit.hpp"

namespace shockmix {

/// A step that leaves a bad cell is taken again as split sweeps, which can be repaired face by face.
template <template <class> class Solver, class Model, class Lanes = DefaultLanes<typename Model::Value>>
class UnsplitStepper : public SplitStepper<Solver, Model, false, Lanes> {
  using Split = SplitStepper<Solver, Model, false, Lanes>;
  using Kernel = Unsplit<Solver, typename Split::LaneModel, Lanes>;

 public:
  explicit UnsplitStepper(const Problem& problem) : Split(problem), strips_(this->tiles_of_all(Kernel::tile_shape())) {}

  Survey advance(double dt) override {
    for (int axis = 0; axis < 2; ++axis) this->ghosts_.fill(this->state_, axis);
    Pass<typename Split::Real> pass = Split::Base::pass(this->state_, this->spare_, strips_, 1, dt);
    pass.count = true;
    launch(Kernel(this->model_, pass));
    const Ledger::Page page = this->ledger_.read(strips_.size());
    if (page.failed_pass >= 0) {
      ++this->fallbacks_;
      return Split::advance(dt);
    }
    std::swap(this->state_, this->spare_);
    this->cell_updates_ += double(this->mesh_.grid.all().size());
    this->count_floored(page);
    return this->survey(page);
  }

 private:
  Tiles strips_;
};

/// Split, or unsplit where the problem asks for it and the model sweeps two axes.
template <template <class> class Solver, class Model> Recipe wave_propagation(const Problem& problem) {
  if constexpr (Model::axes == 2) {
    if (problem.scheme.method == Method::unsplit) return recipe<UnsplitStepper<Solver, Model>>();
  }
  return recipe<SplitStepper<Solver, Model>>();
}

}  // namespace shockmix
