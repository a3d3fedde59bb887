// The conservative fallback of a Runge-Kutta stage that left bad cells.
#pragma once

#include "shockmix/methods/marks.hpp"
#include "shockmix/methods/stage.hpp"
#include "shockmix/teams/launch.hpp"

namespace shockmix {

/// Redoes a stage for the marked cells and their neighbours, with the cautious flux on every face of a marked cell.
template <class Model, class Real = typename Model::Value>
void redo_stage_near_marks(const EulerStep<Model>& euler, const Pass<Real>& pass, const Blend<Real>& blend,
                           const Field<Real>& marks) {
  using State = typename Model::State;
  const Slots slots{marks.layout, pass.blocks};
  const Frame<Model> frame(pass.from.layout, 0);
  launch_kernel(
      "shockmix::redo_stage_near_marks", slots.all(), KOKKOS_LAMBDA(Index slot) {
        Index b = 0;
        Int3 cell{};
        if (!slots.find(slot, b, cell)) return;
        const MarksAround<Real> marked(marks, b, cell);
        bool touched = false;
        for (int axis = 0; axis < Model::dim; ++axis) touched = touched || marked.any(axis);
        if (!touched) return;

        const Block& block = pass.blocks(b);
        const Index at = pass.from.layout.offset(b, cell);
        State q = frame.load(pass.from.at(at));
        SHOCKMIX_KEEP_LOOP
        for (int axis = 0; axis < Model::dim; ++axis) {
          Vec<State, 5> w;
          SHOCKMIX_KEEP_LOOP
          for (int i = 0; i < 5; ++i) {
            const State there = frame.load(pass.from.at(at + (i - 2) * pass.from.layout.stride[axis]));
            w[i] = turned(Model::primitives(euler.model.close(there)), Model::momentum, axis);
          }
          Vec<Transfer<Model>, 2> faces = euler.both_faces(w);
          SHOCKMIX_KEEP_LOOP
          for (int i = 0; i < 2; ++i) {
            if (marked(axis, i - 1) || marked(axis, i)) faces[i] = euler.cautious_face(w[i + 1], w[i + 2]);
            if (pass.seams.size() == 0) continue;
            const Tile tile{int(b), {cell, {1, 1, 1}}};
            SeamWriter<Model>(pass, block, tile)
                .put(axis, make_vec<3>([&](int d) { return d == axis ? i : 0; }), faces[i].flux, faces[i].flux,
                     faces[i].u);
          }
          const Radius<Real> radius{axis == Model::dim - 1 ? pass.geometry : Geometry::cartesian, &block, axis,
                                    cell[axis]};
          q = mad(Real(-pass.dt * block.per_length[axis]),
                  turned(euler.loss(w[2], faces[0], faces[1], radius), Model::momentum, axis), q);
        }
        Census<Model> census(euler.model, pass, block, 0);  // only to settle: the stage has counted the cell
        frame.store(pass.to.at(at), census.settle(blended(frame.load(blend.start.at(at)), q, Real(blend.weight)), 1));
      });
}

}  // namespace shockmix
