// This is the conservative fallback of a Runge-Kutta stage that has left troubled cells. It updates those and their
// neighbours again, with the first-order flux on every face of a troubled cell.
#pragma once

#include "shockmix/kernels/rk_stage.hpp"
#include "shockmix/kernels/troubled.hpp"

namespace shockmix {

template <class Model> struct FirstOrderStage {
  using Real = typename Model::Value;
  using State = typename Model::State;
  static constexpr int radius = EulerStep<Model>::radius;

  EulerStep<Model> euler;
  KernelArgs<Real> args;
  Frame<Model> frame;

  SHOCKMIX_INLINE void redo(int b, const Int3& cell, const TroubledAround<Real>& troubled) const {
    bool touched = false;
    for (int axis = 0; axis < Model::dim; ++axis) touched = touched || troubled.along(axis);
    if (!touched) return;

    const Model& model = euler.model;
    State q = frame.load(args.from.at(b, cell));
    SHOCKMIX_NO_UNROLL
    for (int axis = 0; axis < Model::dim; ++axis) {
      typename EulerStep<Model>::Stencil w;
      SHOCKMIX_NO_UNROLL
      for (int i = 0; i < w.size; ++i) {
        const State there = frame.load(args.from.at(b, cell) + (i - radius) * args.from.layout.stride[axis]);
        w[i] = rotated(model.primitives(model.cons_to_prim(there)), Model::momentum, axis);
      }
      Vec<FaceFlux<Model>, 2> faces = euler.both_faces(w);
      SHOCKMIX_NO_UNROLL
      for (int i = 0; i < 2; ++i) {
        if (troubled.at_face(axis, i)) faces[i] = euler.first_order_face(w[radius - 1 + i], w[radius + i]);
        if constexpr (Model::dim > 1)
          record_face_of_cell<Model>(args, b, cell, axis, i, faces[i].flux, faces[i].flux, faces[i].u);
      }
      const Metric<Real> metric = args.template metric<Model>(args.blocks[b], axis).moved(cell[axis]);
      q = fma(-metric.dt_dx(),
              rotated(euler.flux_divergence(w[radius], faces[0], faces[1], metric), Model::momentum, axis), q);
    }
    q = model.relax(blended(frame.load(args.start + args.from.layout.offset(b, cell)), q, Real(args.weight)));
    frame.store(args.to.at(b, cell), PressureFloor<Model>(model, args.options.min_pressure).apply(q));
  }
};

}  // namespace shockmix
