// One sweep of dimensional splitting, as one fused kernel. A team marches through its tile, derives each cell once,
// solves each face once, limits, and writes the new state. Waves never reach main memory.
#pragma once

#include "shockmix/methods/cell_update.hpp"
#include "shockmix/methods/march.hpp"
#include "shockmix/methods/pass.hpp"

namespace shockmix {

template <template <class> class SolverOf, class Model, class Lanes, template <class, int> class MarchOf> class Sweep {
  using V = typename Lanes::Value;
  using Real = ScalarOf<V>;
  using Solver = SolverOf<Model>;
  using State = typename Model::State;
  using Cell = typename Model::Cell;
  using Fan = typename Solver::Fan;
  using March = MarchOf<Lanes, words_in<V, Cell> + words_in<V, Fan> + words_in<V, Push<State>>>;
  static constexpr bool may_be_last = March::across || Model::axes == 1;
  static constexpr bool may_be_radial = Model::dim == (March::across ? 2 : 1);

 public:
  static Int3 tile_extent(int axis) { return March::tile(axis, March::team_size()); }

  static void launch(const Model& model, const Pass<Real>& pass) {
    const char* label = pass.axis == 0   ? "shockmix::sweep_x"
                        : pass.axis == 1 ? "shockmix::sweep_y"
                                         : "shockmix::sweep_z";
    launch_teams<March>(label, pass.tiles, Sweep(model, pass));
  }

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLAT void operator()(const Team& team) const {
    const int axis = March::across ? pass_.axis : 0;
    if (pass_.ledger.halted_before(axis)) return;
    const typename Lanes::Scope scope;
    const Tile tile = pass_.tiles(team.league_rank());
    const Block& block = pass_.blocks(tile.block);
    const int length = pick(tile.cells.count, axis);
    const Index stride = pick(pass_.from.layout.stride, axis),
                start = pass_.from.layout.offset(tile.block, tile.cells.first);
    const bool counts = may_be_last && pass_.count;
    const CellUpdate<Model, may_be_radial> update{model_, V(pass_.dt), V(pass_.dt * block.per_length[axis])};

    const Index ahead = March::across ? stride : 2 * March::step;  // where to prefetch
    March march(team);
    typename March::template Window<Cell, 2> cells(march);
    typename March::template Window<Fan, 3> fans(march);
    typename March::template Window<Push<State>, 2> pushes(march);
    Census<Model> census(block, axis);

    // In each round, lane 0 finishes cell k. For that it derives cell k + 2, solves the face below that cell, and
    // limits the face below that one. The first rounds only fill the windows.
    for (int k = March::first; k < length; k += March::step) {
      const int n = March::across ? tile.cells.count[0] : min(int(March::step), length - k);
      const int lead = March::across ? k : k + n - 1;  // of the foremost lane
      const Real* from = pass_.from.at(start) + k * stride;
      Real* to = pass_.to.at(start) + k * stride;
      const auto radius = [&](int i, int offset) SHOCKMIX_INLINED {
        return Radius<V>{pass_.geometry, &block, axis,
                         pick(tile.cells.first, axis) + k + offset + (March::across ? 0 : i)};
      };
      const int newest = pass_.look_only ? -march_lag - 1 : lead;

      const auto derive_cell = [&](int i) SHOCKMIX_INLINED {
        if (newest < -4) return;
        cells.put(i, update.enter(frame_.load(from + 2 * stride + i), radius(i, 2)));
      };
      const auto solve_face = [&](int i) SHOCKMIX_INLINED {
        if (newest < -3) return;
        frame_.template prefetch<Lanes>(from + 2 * stride + ahead + i);
        fans.put(i, Solver::solve(model_, cells.template get<1>(i), cells.template get<0>(i)));
      };
      const auto limit_face = [&](int i) SHOCKMIX_INLINED {
        if (newest < -1) return;
        frame_.template prefetch<Lanes>(to + ahead + i);
        const auto state_at = [&](int side) SHOCKMIX_INLINED { return frame_.load(from + side * stride + i); };
        const Fan& fan = fans.template get<1>(i);
        const State flux = correction<Solver>(model_, fans.template get<2>(i), fan, fans.template get<0>(i),
                                              update.courant, pass_.resolution, state_at);
        pushes.put(i, Solver::push(model_, fan, flux));
      };
      const auto finish_cell = [&](int i) SHOCKMIX_INLINED {
        if (k + (March::across ? 0 : i) < 0) return;
        State q = frame_.load(from + i);
        if (!SHOCKMIX_RARELY(pass_.look_only)) {
          q = model_.settle(
              update.leave(q, pushes.template get<1>(i).right, pushes.template get<0>(i).left, radius(i, 0)));
          frame_.store(to + i, q);
        }
        const Cell cell = model_.close(q);
        census.check(cell, n - i);
        if (counts) census.count(model_, cell, radius(i, 0), n - i);
      };
      Lanes::template chain<!March::across>(team, n, derive_cell, solve_face, limit_face, finish_cell);
      cells.advance();
      fans.advance();
      pushes.advance();
    }
    census.report_check(pass_.ledger, axis);
    if (counts) census.report_count(team, pass_.ledger);
  }

 private:
  Sweep(const Model& model, const Pass<Real>& pass) : model_(model), pass_(pass), frame_(pass.from.layout, pass.axis) {}

  /// Unlike x[axis], this leaves x in a GPU's registers.
  template <class T> SHOCKMIX_INLINE static T pick(const Vec<T, 3>& x, int axis) {
    return axis == 0 ? x[0] : axis == 1 ? x[1] : x[2];
  }

  Model model_;
  Pass<Real> pass_;
  Frame<Model> frame_;
};

}  // namespace shockmix
