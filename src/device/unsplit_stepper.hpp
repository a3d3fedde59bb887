#pragma once

#include "device/split_stepper.hpp"
#include "shockmix/methods/unsplit.hpp"

namespace shockmix {

/// A step that leaves a bad cell is taken again as split sweeps, which can be repaired face by face.
template <template <class> class Solver, class Model, class Lanes = DefaultLanes<typename Model::Value>>
class UnsplitStepper : public SplitStepper<Solver, Model, Lanes> {
  using Split = SplitStepper<Solver, Model, Lanes>;
  using Kernel = Unsplit<Solver, typename Split::LaneModel, Lanes>;

 public:
  explicit UnsplitStepper(const Problem& problem)
      : Split(problem), strips_(this->tiles_of_all(Kernel::tile_extent())) {}

  Survey advance(double dt) override {
    for (int axis = 0; axis < 2; ++axis) this->ghosts_.fill(this->state_, axis);
    Kernel::launch(this->model_, this->pass(this->state_, this->spare_, strips_, 1, dt));
    const Ledger::Page page = this->ledger_.read(strips_.size());
    if (page.failed_pass >= 0) {
      ++this->fallbacks_;
      return Split::advance(dt);
    }
    std::swap(this->state_, this->spare_);
    this->cell_updates_ += double(this->mesh_.grid.all().size());
    return this->survey(page, 1);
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
