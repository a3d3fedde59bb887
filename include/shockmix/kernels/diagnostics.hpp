// What a step does with the cells as it writes them, and learns from them: whether they are admissible, their totals,
// and the next time step.
#pragma once

#include "shockmix/kernels/kernel_args.hpp"
#include "shockmix/mesh/metric.hpp"
#include "shockmix/models/materials.hpp"

namespace shockmix {

/// The cut-off model of cavitation: a cell below the least pressure is given the energy that it lacks. One that is
/// there but for round-off is left alone, so that a state at rest keeps its bits.
template <class Model> struct PressureFloor {
  using V = typename Model::Value;
  V energy;
  MaskOf<V> acted;

  SHOCKMIX_COLD static PressureFloor of(const Model& model, typename Model::State q, V least) {
    const auto cell = model.cons_to_prim(q);
    const V slope = model.energy_per_pressure(cell), lack = (least - cell.p) * slope, energy = q[Model::energy];
    const auto acts = slope > V(0) && lack > V(16 * epsilon<V>) * max(abs(energy), abs(least) * slope);
    return {select(acts, energy + lack, energy), acts};
  }
};

/// One thread's running results. A `Plain` one leaves out what Sweep's `Plain` does.
template <class Model, bool Plain = false> class Diagnostics {
  using State = typename Model::State;
  using V = typename Model::Value;
  using Cell = typename Model::Cell;
  using Sums = Integrands<V, Model::n_masses, Model::n_materials, Model::dim>;

 public:
  static constexpr int sums = words_in<V, Sums>;

  /// The cells will come in the frame of `axis`. With `adds_rates`, the Courant numbers along the axes add up.
  SHOCKMIX_INLINE Diagnostics(const Model& model, const KernelArgs<ScalarOf<V>>& pass, const Block& block, int axis,
                              bool adds_rates = false)
      : model_(model),
        pass_(pass),
        block_(block),
        adds_rates_(adds_rates),
        counts_(pass.count && !is_corrected(block, pass.corrected_axes)) {
    for (int d = 0; d < Model::dim; ++d) per_length_[d] = V(block.per_length[Frame<Model>::rotated(d, axis)]);
  }

  /// A block that is corrected after the pass is counted after that.
  SHOCKMIX_INLINE bool counts() const { return counts_; }

  /// Imposes on a new state what the model and the case demand of it.
  SHOCKMIX_INLINE State relax(State q, int live) {
    if constexpr (Plain) return q;
    q = model_.relax(q);
    if (SHOCKMIX_UNLIKELY(pass_.min_pressure > -infinity)) {
      const auto floor = PressureFloor<Model>::of(model_, q, V(pass_.min_pressure));
      q[Model::energy] = floor.energy;
      floored_ += count_of(floor.acted && first_lanes(live));
    }
    return q;
  }

  /// Only the first `live` lanes hold cells, less the first `idle`.
  template <class AnyCell> SHOCKMIX_INLINE void check(const AnyCell& cell, int live, int idle = 0) {
    const auto bad = !admissible(cell);
    if (SHOCKMIX_UNLIKELY(any(bad))) failed_ = failed_ || any(bad && first_lanes(live) && !first_lanes(idle));
  }

  /// The cell comes from cons_to_prim(), and `radius` is along the frame's first axis. The rate is the largest Courant
  /// number per unit of time.
  SHOCKMIX_INLINE void count(const Cell& cell, const Radius<V>& radius, int live) {
    const V c = sqrt(cell.c2);
    const Sums integrands = model_.integrands(cell);
    auto own_sums = make_vec<sums>([&](int k) { return word<V>(integrands, k); });
    V rate = (abs(cell.velocity[0]) + c) * per_length_[0], pressure = cell.p;
    if (!Plain && Model::dim < 3 && SHOCKMIX_UNLIKELY(radius)) {
      rate *= radius.shell().outer;
      own_sums = radius.area() * own_sums;
    }
    for (int d = 1; d < Model::axes; ++d) {
      const V own = (abs(cell.velocity[d]) + c) * per_length_[d];
      rate = adds_rates_ ? rate + own : max(rate, own);
    }
    if (SHOCKMIX_UNLIKELY(live < width_of<V>)) {
      own_sums = select<V>(first_lanes(live), own_sums, filled<sums>(V(0)));
      rate = select(first_lanes(live), rate, max_rate_);
      pressure = select(first_lanes(live), pressure, max_pressure_);
    }
    SHOCKMIX_UNROLL
    for (int k = 0; k < sums; ++k) Memory<V>::accumulate(sums_[k].at, own_sums[k]);
    max_rate_ = max(max_rate_, rate);
    max_pressure_ = max(max_pressure_, pressure);
  }

  /// Every thread of the team must call this.
  SHOCKMIX_INLINE void report(const Team& team, bool with_count) const {
    if (failed_) pass_.reductions.flag(pass_.number);
    if (!Plain && floored_ > 0) pass_.reductions.add_floored(pass_.number, floored_);
    if (!with_count) return;
    const double volume = block_.spacing[0] * block_.spacing[1] * block_.spacing[2];
    enter<Kokkos::Max<double>>(team, 0, lanes_of(max_rate_), 1);
    enter<Kokkos::Max<double>>(team, 1, lanes_of(max_pressure_), 1);
    SHOCKMIX_UNROLL
    for (int k = 0; k < sums; ++k) enter<Kokkos::Sum<double>>(team, Reductions::maxima + column(k), sums_[k], volume);
    for (int k = 0; k < 2 && Model::n_materials == 1 && pass_.sole >= 0; ++k)
      enter<Kokkos::Sum<double>>(team, Reductions::maxima + 2 * k + 1 - pass_.sole, {}, 0);
  }

 private:
  using Lanes = Vec<double, width_of<V>>;

  /// A sole material's mass and volume go to its own columns among those of two.
  SHOCKMIX_INLINE int column(int k) const {
    return Model::n_materials > 1 || pass_.sole < 0 ? k : k < 2 ? 2 * k + pass_.sole : k + 2;
  }
  SHOCKMIX_INLINE static Lanes lanes_of(V x) {
    return make_vec<width_of<V>>([&](int lane) { return double(Memory<V>::lane(x, lane)); });
  }
  SHOCKMIX_INLINE static MaskOf<V> first_lanes(int live) { return Memory<V>::count_from(0) < V(live); }

  template <class Reducer>
  SHOCKMIX_INLINE void enter(const Team& team, int column, const Lanes& lanes, double scale) const {
    double value = lanes[0];
    const Reducer reducer(value);
    SHOCKMIX_NO_UNROLL
    for (int lane = 1; lane < width_of<V>; ++lane) reducer.join(value, lanes[lane]);
    if constexpr (width_of<V> == 1) reduce_over(team, reducer);
    if (team.team_rank() == 0) pass_.reductions.write(pass_.tiles.number(team), column, value * scale);
  }

  const Model& model_;
  const KernelArgs<ScalarOf<V>>& pass_;
  const Block& block_;
  Vec<V, Model::dim> per_length_;
  alignas(sizeof(V) < 8 ? 8 : sizeof(V)) Vec<Lanes, sums> sums_{};
  V max_rate_ = V(0), max_pressure_ = V(-largest<V>);
  int floored_ = 0;
  bool adds_rates_, counts_, failed_ = false;
};

}  // namespace shockmix
