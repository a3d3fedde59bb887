// The conservative fallback of a sweep that left bad cells. Its input is still there, so the faces of those cells
// are solved again with first-order HLLC, and every cell that touches such a face is updated again. Both neighbours
// of a face see the same waves, so nothing is lost or made.
#pragma once

#include "shockmix/kernels/sweep.hpp"
#include "shockmix/kernels/troubled.hpp"
#include "shockmix/parallel/launch.hpp"
#include "shockmix/riemann/waves/hllc.hpp"

namespace shockmix {

/// First-order HLLC, for any model.
template <class Model, class Cell, class State = typename Model::State, class V = typename Model::Value>
SHOCKMIX_INLINE Fluctuations<State> first_order_fluctuations(const Cell& l, const Cell& r) {
  const HllcStar<Model> star(l, r);
  const auto left = star.jump(l, star.left), right = -star.jump(r, star.right);
  const Vec<V, 3> speed = {star.left.speed, star.u, star.right.speed};
  return sum_of_waves(split_speeds(speed), left, fma(V(-1), left + right, r.q - l.q), right, State{});
}

/// Redoes a pass for the marked cells and their neighbours. The ghost cells of `marks` must be filled.
template <template <class> class RiemannOf, class Model, class Real = typename Model::Value>
void first_order_sweep(const Model& model, const KernelArgs<Real>& pass, const Field<Real>& marks) {
  using Riemann = RiemannOf<Model>;
  const Slots slots{marks.layout, pass.blocks};
  const Frame<Model> frame(pass.from.layout, pass.axis);
  launch_kernel(
      "shockmix::first_order_sweep", slots.all(), KOKKOS_LAMBDA(Index slot) {
        Index b = 0;
        Int3 cell{};
        if (!slots.find(slot, b, cell)) return;
        const int axis = pass.axis;
        const TroubledAround<Real> marked(marks, b, cell);
        if (!marked.any(axis)) return;

        const Block& block = pass.blocks(b);
        const CellUpdate<Model> update{model, Real(pass.dt), Real(pass.dt * block.per_length[axis])};
        const Index at = pass.from.layout.offset(b, cell);
        const auto state = [&](int i) { return frame.load(pass.from.at(at + i * pass.from.layout.stride[axis])); };
        const auto radius = [&](int i) { return Radius<Real>{pass.geometry, &block, axis, cell[axis] + i}; };
        Vec<typename Model::WaveCell, 5> cells;
        Vec<typename Riemann::Waves, 4> face_waves;
        Vec<Fluctuations<typename Model::State>, 2> pushes;
        SHOCKMIX_NO_UNROLL
        for (int i = 0; i < 5; ++i) cells[i] = update.enter(state(i - 2), radius(i - 2));
        SHOCKMIX_NO_UNROLL
        for (int i = 0; i < 4; ++i) face_waves[i] = Riemann::solve(model, cells[i], cells[i + 1]);
        SHOCKMIX_NO_UNROLL
        for (int i = 0; i < 2; ++i) {
          if (marked(axis, i - 1) || marked(axis, i)) {
            pushes[i] = first_order_fluctuations<Model>(cells[i + 1], cells[i + 2]);
          } else {
            const auto flux = correction_flux<Riemann>(
                model, ThreeFaces<typename Riemann::Waves>{face_waves[i], face_waves[i + 1], face_waves[i + 2]},
                update.dt_dx, pass.resolution, [&](int side) { return state(i - 1 + side); });
            pushes[i] = Riemann::fluctuations(model, face_waves[i + 1], flux);
          }
        }
        const Tile tile{int(b), {cell, {1, 1, 1}}};
        for (int i = 0; i < 2 && pass.seams.size() > 0; ++i)
          FluxRecorder<Model>(pass, block, tile)
              .put(axis, make_vec<3>([&](int d) { return d == axis ? i : 0; }), pushes[i].minus, pushes[i].plus);
        Diagnostics<Model> diagnostics(model, pass, block, axis);  // only to settle: the sweep has counted the cell
        frame.store(pass.to.at(at),
                    diagnostics.relax(update.leave(state(0), pushes[0].plus, pushes[1].minus, radius(0)), 1));
      });
}

}  // namespace shockmix
