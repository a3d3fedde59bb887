// The conservative fallback of a Runge-Kutta stage that left bad cells.
#pragma once

#include "shockmix/kernels/rk_stage.hpp"
#include "shockmix/kernels/troubled.hpp"
#include "shockmix/parallel/launch.hpp"

namespace shockmix {

/// Redoes a stage for the marked cells and their neighbours, with the cautious flux on every face of a marked cell.
template <class Model, class Real = typename Model::Value>
void first_order_stage(const EulerStep<Model>& euler, const KernelArgs<Real>& pass, const RkStage<Real>& blend,
                       const Field<Real>& marks) {
  using State = typename Model::State;
  const Slots slots{marks.layout, pass.blocks};
  const Frame<Model> frame(pass.from.layout, 0);
  launch_kernel(
      "shockmix::first_order_stage", slots.all(), KOKKOS_LAMBDA(Index slot) {
        Index b = 0;
        Int3 cell{};
        if (!slots.find(slot, b, cell)) return;
        const TroubledAround<Real> marked(marks, b, cell);
        bool touched = false;
        for (int axis = 0; axis < Model::dim; ++axis) touched = touched || marked.any(axis);
        if (!touched) return;

        const Block& block = pass.blocks(b);
        const Index at = pass.from.layout.offset(b, cell);
        State q = frame.load(pass.from.at(at));
        SHOCKMIX_NO_UNROLL
        for (int axis = 0; axis < Model::dim; ++axis) {
          Vec<State, 5> w;
          SHOCKMIX_NO_UNROLL
          for (int i = 0; i < 5; ++i) {
            const State there = frame.load(pass.from.at(at + (i - 2) * pass.from.layout.stride[axis]));
            w[i] = rotated(Model::primitives(euler.model.cons_to_prim(there)), Model::momentum, axis);
          }
          Vec<FaceFlux<Model>, 2> faces = euler.both_faces(w);
          SHOCKMIX_NO_UNROLL
          for (int i = 0; i < 2; ++i) {
            if (marked(axis, i - 1) || marked(axis, i)) faces[i] = euler.first_order_face(w[i + 1], w[i + 2]);
            if (pass.seams.size() == 0) continue;
            const Tile tile{int(b), {cell, {1, 1, 1}}};
            FluxRecorder<Model>(pass, block, tile)
                .put(axis, make_vec<3>([&](int d) { return d == axis ? i : 0; }), faces[i].flux, faces[i].flux,
                     faces[i].u);
          }
          const Radius<Real> radius{axis == Model::dim - 1 ? pass.geometry : Geometry::cartesian, &block, axis,
                                    cell[axis]};
          q = fma(Real(-pass.dt * block.per_length[axis]),
                  rotated(euler.loss(w[2], faces[0], faces[1], radius), Model::momentum, axis), q);
        }
        Diagnostics<Model> diagnostics(euler.model, pass, block, 0);  // only to settle: the stage has counted the cell
        frame.store(pass.to.at(at),
                    diagnostics.relax(blended(frame.load(blend.start.at(at)), q, Real(blend.weight)), 1));
      });
}

}  // namespace shockmix
