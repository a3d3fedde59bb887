// The conservative fallback of a sweep that left bad cells. Its input is still there, so the faces of those cells
// are solved again with first-order HLLC, and every cell that touches such a face is updated again. Both neighbours
// of a face see the same waves, so nothing is lost or made.
#pragma once

#include "shockmix/methods/marks.hpp"
#include "shockmix/methods/sweep.hpp"
#include "shockmix/solvers/hllc.hpp"
#include "shockmix/teams/launch.hpp"

namespace shockmix {

/// First-order HLLC, for any model.
template <class Model, class Cell, class State = typename Model::State, class V = typename Model::Value>
SHOCKMIX_INLINE Push<State> cautious_push(const Cell& l, const Cell& r) {
  const HllcStar<Model> star(l, r);
  const auto left = star.jump(l, star.left), right = -star.jump(r, star.right);
  const Vec<V, 3> speed = {star.left.speed, star.u, star.right.speed};
  return fluctuations(split_speeds(speed), left, mad(V(-1), left + right, r.q - l.q), right, State{});
}

/// Redoes a pass for the marked cells and their neighbours. The ghost cells of `marks` must be filled.
template <template <class> class SolverOf, class Model, class Real = typename Model::Value>
void redo_near_marks(const Model& model, const Pass<Real>& pass, const Field<Real>& marks) {
  using Solver = SolverOf<Model>;
  const Slots slots{marks.layout, pass.blocks};
  const Frame<Model> frame(pass.from.layout, pass.axis);
  launch_kernel(
      "shockmix::redo_near_marks", slots.all(), KOKKOS_LAMBDA(Index slot) {
        Index b = 0;
        Int3 cell{};
        if (!slots.find(slot, b, cell)) return;
        const int axis = pass.axis;
        const MarksAround<Real> marked(marks, b, cell);
        if (!marked.any(axis)) return;

        const Block& block = pass.blocks(b);
        const CellUpdate<Model> update{model, Real(pass.dt), Real(pass.dt * block.per_length[axis])};
        const Index at = pass.from.layout.offset(b, cell);
        const auto state = [&](int i) { return frame.load(pass.from.at(at + i * pass.from.layout.stride[axis])); };
        const auto radius = [&](int i) { return Radius<Real>{pass.geometry, &block, axis, cell[axis] + i}; };
        Vec<typename Model::Cell, 5> cells;
        Vec<typename Solver::Fan, 4> fans;
        Vec<Push<typename Model::State>, 2> pushes;
        SHOCKMIX_KEEP_LOOP
        for (int i = 0; i < 5; ++i) cells[i] = update.enter(state(i - 2), radius(i - 2));
        SHOCKMIX_KEEP_LOOP
        for (int i = 0; i < 4; ++i) fans[i] = Solver::solve(model, cells[i], cells[i + 1]);
        SHOCKMIX_KEEP_LOOP
        for (int i = 0; i < 2; ++i) {
          if (marked(axis, i - 1) || marked(axis, i)) {
            pushes[i] = cautious_push<Model>(cells[i + 1], cells[i + 2]);
          } else {
            const auto flux =
                correction<Solver>(model, ThreeFans<typename Solver::Fan>{fans[i], fans[i + 1], fans[i + 2]},
                                   update.courant, pass.resolution, [&](int side) { return state(i - 1 + side); });
            pushes[i] = Solver::push(model, fans[i + 1], flux);
          }
        }
        const Tile tile{int(b), {cell, {1, 1, 1}}};
        for (int i = 0; i < 2 && pass.seams.size() > 0; ++i)
          SeamWriter<Model>(pass, block, tile)
              .put(axis, make_vec<3>([&](int d) { return d == axis ? i : 0; }), pushes[i].left, pushes[i].right);
        Census<Model> census(model, pass, block, axis);  // only to settle: the sweep has counted the cell
        frame.store(pass.to.at(at),
                    census.settle(update.leave(state(0), pushes[0].right, pushes[1].left, radius(0)), 1));
      });
}

}  // namespace shockmix
