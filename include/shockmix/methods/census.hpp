// What a step learns from the cells as it writes them: whether they are admissible, their totals, and the next
// time step. Each team leaves one row of partial results; Ledger adds the rows up in a fixed order.
#pragma once

#include <vector>

#include "shockmix/mesh/field.hpp"
#include "shockmix/methods/lanes.hpp"
#include "shockmix/methods/radial.hpp"
#include "shockmix/models/medium.hpp"

namespace shockmix {

/// A step's results on the device, which reach the host in one small transfer.
class Ledger {
 public:
  static constexpr int passes = 3, maxima = 2;

  explicit Ledger(int sums);

  /// Makes room for this many teams.
  void reserve(int teams);

  /// Whether a pass before this one met a bad cell. Later passes then do nothing, so that its input survives.
  SHOCKMIX_INLINE bool halted_before(int pass) const {
    return (pass > 0 && results_(0) != 0) || (pass > 1 && results_(1) != 0);
  }
  SHOCKMIX_INLINE void flag(int pass) const { results_(pass) = 1; }
  SHOCKMIX_INLINE void write(int team, int column, double value) const { rows_(Index(column) * teams_ + team) = value; }

  struct Page {
    int failed_pass;  ///< -1 if none
    double max_rate, max_pressure;
    std::vector<double> sums;

    /// Takes in the page of other cells.
    void add(const Page& other);
  };
  /// Adds up the rows of the first `teams` teams, and clears the flags.
  Page read(int teams) const;

 private:
  int teams_ = 0, columns_;
  Kokkos::View<double*> rows_, results_;
  Kokkos::View<double*, Kokkos::HostSpace> host_;
};

/// One thread's running results.
template <class Model> class Census {
  using V = typename Model::Value;
  using Cell = typename Model::Cell;
  using Totals = Amounts<V, Model::masses, Model::materials, Model::dim>;

 public:
  static constexpr int sums = words_in<V, Totals>;

  /// The cells will come in the frame of `axis`. With `adds_rates`, the Courant numbers along the axes add up.
  SHOCKMIX_INLINE Census(const Block& block, int axis, bool adds_rates = false)
      : block_(block), adds_rates_(adds_rates) {
    for (int d = 0; d < Model::dim; ++d) per_length_[d] = V(block.per_length[Frame<Model>::turned(d, axis)]);
  }

  /// Only the first `live` lanes hold cells.
  SHOCKMIX_INLINE void check(const Cell& cell, int live) {
    const auto bad = !admissible(cell);
    if (SHOCKMIX_RARELY(any(bad))) failed_ = failed_ || any(bad && first_lanes(live));
  }

  /// The cell comes from close(), and `radius` is along the frame's first axis. The rate is the largest Courant number
  /// per unit of time.
  SHOCKMIX_INLINE void count(const Model& model, Cell cell, const Radius<V>& radius, int live) {
    cell.c = sqrt(cell.c);
    const Totals amounts = model.amounts(cell);
    auto totals = make_vec<sums>([&](int k) { return word<V>(amounts, k); });
    V rate = (abs(cell.velocity[0]) + cell.c) * per_length_[0], pressure = cell.p;
    if (Model::dim < 3 && SHOCKMIX_RARELY(radius)) {
      rate *= radius.shell().outer;
      totals = radius.area() * totals;
    }
    for (int d = 1; d < Model::axes; ++d) {
      const V own = (abs(cell.velocity[d]) + cell.c) * per_length_[d];
      rate = adds_rates_ ? rate + own : max(rate, own);
    }
    if (SHOCKMIX_RARELY(live < width_of<V>)) {
      totals = choose<V>(first_lanes(live), totals, filled<sums>(V(0)));
      rate = select(first_lanes(live), rate, max_rate_);
      pressure = select(first_lanes(live), pressure, max_pressure_);
    }
    SHOCKMIX_UNROLL
    for (int k = 0; k < sums; ++k) Memory<V>::accumulate(totals_[k].at, totals[k]);
    max_rate_ = max(max_rate_, rate);
    max_pressure_ = max(max_pressure_, pressure);
  }

  SHOCKMIX_INLINE void report_check(const Ledger& ledger, int pass) const {
    if (failed_) ledger.flag(pass);
  }

  /// Every thread of the team must call this.
  SHOCKMIX_INLINE void report_count(const Team& team, const Ledger& ledger) const {
    const double volume = block_.spacing[0] * block_.spacing[1] * block_.spacing[2];
    report<Kokkos::Max<double>>(team, ledger, 0, lanes_of(max_rate_), 1);
    report<Kokkos::Max<double>>(team, ledger, 1, lanes_of(max_pressure_), 1);
    SHOCKMIX_UNROLL
    for (int k = 0; k < sums; ++k) report<Kokkos::Sum<double>>(team, ledger, Ledger::maxima + k, totals_[k], volume);
  }

 private:
  using Lanes = Vec<double, width_of<V>>;

  SHOCKMIX_INLINE static Lanes lanes_of(V x) {
    return make_vec<width_of<V>>([&](int lane) { return double(Memory<V>::lane(x, lane)); });
  }
  SHOCKMIX_INLINE static MaskOf<V> first_lanes(int live) { return Memory<V>::count_from(0) < V(live); }

  template <class Reducer> SHOCKMIX_INLINE static void report(const Team& team, const Ledger& ledger, int column,
                                                              const Lanes& lanes, double scale) {
    double value = lanes[0];
    const Reducer reducer(value);
    SHOCKMIX_KEEP_LOOP
    for (int lane = 1; lane < width_of<V>; ++lane) reducer.join(value, lanes[lane]);
    if constexpr (width_of<V> == 1) team.team_reduce(reducer);
    if (team.team_rank() == 0) ledger.write(team.league_rank(), column, value * scale);
  }

  const Block& block_;
  Vec<V, Model::dim> per_length_;
  alignas(sizeof(V) < 8 ? 8 : sizeof(V)) Vec<Lanes, sums> totals_{};
  V max_rate_ = V(0), max_pressure_ = V(-largest<V>);
  bool adds_rates_, failed_ = false;
};

}  // namespace shockmix
