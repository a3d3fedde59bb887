// As a step writes its cells, it learns whether they are admissible, their totals, and the next time step.
#pragma once

#include "shockmix/kernels/kernel_args.hpp"
#include "shockmix/models/model.hpp"

namespace shockmix {

/// A split step is stable up to the largest of the Courant numbers along the axes, and an Euler step up to their sum.
enum class CourantRule { largest, sum };

/// This holds one thread's running results.
template <class Model, Extras With = Extras::all> class Diagnostics {
  using V = typename Model::Value;
  using Sums = IntegrandsOf<Model>;
  static constexpr int sums = words_in<V, Sums>;

 public:
  /// The cells will come in the frame of `axis`.
  SHOCKMIX_INLINE Diagnostics(const Model& model, const KernelArgs<ScalarOf<V>>& args, const Tile& tile, int axis,
                              CourantRule rule = CourantRule::largest)
      : model_(model),
        args_(args),
        block_(args.blocks[tile.block]),
        axis_(axis),
        rule_(rule),
        counts_(args.takes_totals && !tile.is_counted_later) {}

  SHOCKMIX_INLINE bool counts() const { return counts_; }

  /// Only the first `live` lanes hold cells, less the first `idle`.
  template <class Cell> SHOCKMIX_INLINE void check(const Cell& cell, int live, int idle = 0) {
    const auto bad = !admissible(cell);
    if (SHOCKMIX_UNLIKELY(any(bad))) failed_ = failed_ || any(bad && first_lanes(live) && !first_lanes(idle));
  }

  /// `metric` is along the frame's first axis. The rate is the Courant number per unit of time, (|u| + c)/dx. On a
  /// stretched grid, the cell's place in its block is needed too.
  template <bool MayBeStretched = false> SHOCKMIX_INLINE void count(const typename Model::Cell& cell,
                                                                    const Metric<V>& metric, int live,
                                                                    const Int3& place = {}) {
    const V c = regular_root(cell.c2);
    auto own_sums = words_of<V>(model_.integrands(cell));
    auto per_width = make_vec<Model::axes>([&](int d) { return V(block_.per_length[grid_axis(d)]); });
    if (MayBeStretched && SHOCKMIX_UNLIKELY(block_.is_stretched)) {
      V size = V(1);
      SHOCKMIX_UNROLL
      for (int d = 0; d < Model::axes; ++d) {
        const Metric<V> along =
            Metric<V>(block_, grid_axis(d), Geometry::cartesian, 0, true).moved(component(place, grid_axis(d)));
        per_width[d] *= along.fineness();
        size *= along.coarseness();
      }
      own_sums = size * own_sums;
    }
    V rate = (abs(cell.velocity[0]) + c) * per_width[0], pressure = cell.p;
    if (With == Extras::all && Model::dim < 3 && SHOCKMIX_UNLIKELY(metric.is_radial())) {
      rate *= metric.faces().outer;
      own_sums = metric.area() * own_sums;
    }
    for (int d = 1; d < Model::axes; ++d) {
      const V own = (abs(cell.velocity[d]) + c) * per_width[d];
      rate = rule_ == CourantRule::sum ? rate + own : max(rate, own);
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
  SHOCKMIX_INLINE void report(const Team& team, bool with_totals) const {
    if (failed_) args_.reductions.fail();
    if (!with_totals) return;
    const double volume = block_.spacing[0] * block_.spacing[1] * block_.spacing[2];
    enter<Kokkos::Max<double>>(team, ReductionSlot::max_rate, lanes_of(max_rate_), 1);
    enter<Kokkos::Max<double>>(team, ReductionSlot::max_pressure, lanes_of(max_pressure_), 1);
    SHOCKMIX_UNROLL
    for (int k = 0; k < sums; ++k) {
      constexpr int momentum = Model::n_masses + Model::n_materials;
      const int in_grid = k >= momentum && k < momentum + Model::dim ? momentum + grid_axis(k - momentum) : k;
      enter<Kokkos::Sum<double>>(team, ReductionSlot::first_sum + args_.sums(in_grid), sums_[k], volume);
    }
  }

  /// Diffusion adds one column after the sums. Every thread of the team must call this too.
  SHOCKMIX_INLINE void report_diffusion_rate(const Team& team, V rate) const {
    enter<Kokkos::Max<double>>(team, ReductionSlot::first_sum + sums, lanes_of(rate), 1);
  }

 private:
  using Lanes = Vec<double, width_of<V>>;

  SHOCKMIX_INLINE int grid_axis(int d) const { return Frame<Model>::rotated(d, axis_); }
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
    if (team.team_rank() == 0) args_.reductions.write(args_.tiles.number(team), column, value * scale);
  }

  const Model& model_;
  const KernelArgs<ScalarOf<V>>& args_;
  const Block& block_;
  alignas(sizeof(V) < 8 ? 8 : sizeof(V)) Vec<Lanes, sums> sums_{};
  V max_rate_ = V(0), max_pressure_ = V(-largest<V>);
  int axis_;
  CourantRule rule_;
  bool counts_, failed_ = false;
};

}  // namespace shockmix
