#pragma once

#include "shockmix/models/materials.hpp"

namespace shockmix {

/// The cut-off model of cavitation gives a cell below the least pressure the energy that it lacks. A cell that is at
/// that pressure but for round-off is left alone, so that a state at rest keeps its bits. A guarded model may cut the
/// pressure off by itself, and its cells are then only counted.
template <class Model> class PressureFloor {
  using V = typename Model::Value;
  using State = typename Model::State;

 public:
  /// A least pressure of minus infinity switches the floor off.
  SHOCKMIX_INLINE PressureFloor(const Model& model, const double& least) : model_(model), least_(least) {}

  /// Only the first `live` lanes hold cells.
  SHOCKMIX_INLINE State apply(State q, int live = 1) {
    if (SHOCKMIX_UNLIKELY(least_ > -infinity)) {
      const Raised raised = raise(model_, q, V(least_));
      q[Model::energy] = raised.energy;
      cells_raised_ += count_of(raised.lanes && Memory<V>::count_from(0) < V(live));
    }
    return q;
  }

  SHOCKMIX_INLINE int cells_raised() const { return cells_raised_; }

 private:
  struct Raised {
    V energy;
    MaskOf<V> lanes;
  };

  SHOCKMIX_COLD static Raised raise(const Model& model, State q, V least) {
    bool adds_energy = true;
    typename Model::Cell cell;
    if constexpr (is_guarded<Model>) {
      adds_energy = model.guards().least_pressure == -infinity;
      cell = static_cast<const typename Model::Unguarded&>(model).cons_to_prim(q);
    } else {
      cell = model.cons_to_prim(q);
    }
    const V slope = model.energy_per_pressure(cell), lack = (least - cell.p) * slope, energy = q[Model::energy];
    const auto acts = slope > V(0) && lack > V(16 * epsilon<V>) * max(abs(energy), abs(least) * slope);
    return {adds_energy ? select(acts, energy + lack, energy) : energy, acts};
  }

  const Model& model_;
  const double& least_;
  int cells_raised_ = 0;
};

}  // namespace shockmix
