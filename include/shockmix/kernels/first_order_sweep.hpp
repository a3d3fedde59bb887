// This is the conservative fallback of a sweep that has left troubled cells. Its input is still there, so the faces of
// those cells are solved again with first-order HLLC, and every cell that touches such a face is updated again. Both
// neighbours of a face see the same waves, so nothing is lost or made.
#pragma once

#include "shockmix/kernels/sweep.hpp"
#include "shockmix/kernels/troubled.hpp"
#include "shockmix/riemann/waves/hllc.hpp"

namespace shockmix {

/// This is first-order HLLC, for any model.
template <class Model, class Cell, class State = typename Model::State, class V = typename Model::Value>
SHOCKMIX_INLINE Fluctuations<State> first_order_fluctuations(const Cell& l, const Cell& r, V pressure_jump) {
  const HllcStar<Model> star(l, r, pressure_jump);
  const auto left = star.jump(l, star.left), right = -star.jump(r, star.right);
  const Vec<V, 3> speed = {star.left.speed, star.u, star.right.speed};
  return sum_of_waves(split_speeds(speed), left, fma(V(-1), left + right, r.q - l.q), right, State{});
}

template <template <class> class RiemannOf, class Model, Extras With, int Order> struct FirstOrderSweep {
  using Real = typename Model::Value;
  using State = typename Model::State;
  using Riemann = RiemannOf<Model>;
  using Waves = typename Riemann::Waves;
  static constexpr int radius = sweep_radius<Order>;

  Model model;
  KernelArgs<Real> args;
  Frame<Model> frame;

  SHOCKMIX_INLINE void redo(int b, const Int3& cell, const TroubledAround<Real>& troubled) const {
    const int axis = args.axis;
    if (!troubled.along(axis)) return;
    const Block& block = args.blocks[b];
    const Metric<Real> metric = args.template metric<Model, true>(block, axis).moved(cell[axis]);
    const CellUpdate<Model> update{model, Real(args.dt())};
    const FaceForces<Real> forces = args.forces(axis, b, cell);
    const auto state = [&](int i) { return frame.load(args.from.at(b, cell) + i * args.from.layout.stride[axis]); };

    Vec<typename Model::WaveCell, 2 * radius + 1> cells;
    Vec<FaceResult<Model>, 2> faces;
    SHOCKMIX_NO_UNROLL
    for (int i = 0; i < cells.size; ++i) cells[i] = update.enter(state(i - radius), metric.moved(i - radius));
    SHOCKMIX_NO_UNROLL
    for (int i = 0; i < 2; ++i) {
      const bool is_troubled = troubled.at_face(axis, i);
      KernelOptions options = args.options;
      if (is_troubled) {
        options.limiter = Limiter::first_order;
        options.sharpen = false;
      }
      faces[i] = face({&cells[radius - 1 + i]}, is_troubled, metric.moved(i - 1), options, forces,
                      [&](int side) { return state(i - 1 + side); });
      if constexpr (Model::dim > 1) record_face_of_cell<Model>(args, b, cell, axis, i, faces[i].minus, faces[i].plus);
    }
    State q = update.leave(state(0), faces[0].plus, faces[1].minus, metric);
    if constexpr (is_guarded<Model>)
      q = guarded_cell(model, q, faces[0].volumes, faces[1].volumes, faces[0].plus, faces[1].minus, metric, state);
    q = model.relax(q);
    frame.store(args.to.at(b, cell), PressureFloor<Model>(model, args.options.min_pressure).apply(q));
  }

 private:
  struct Cells {
    const typename Model::WaveCell* below;  ///< the face

    template <int J> SHOCKMIX_INLINE const typename Model::WaveCell& at() const { return below[J]; }
  };

  /// A face that is not troubled gets the bits that the sweep has given it.
  template <class StateAt>
  SHOCKMIX_INLINE FaceResult<Model> face(const Cells& cells, bool is_troubled, const Metric<Real>& metric,
                                         const KernelOptions& options, const ForcesOn<Real>& forces,
                                         const StateAt& state_at) const {
    const auto* cell = cells.below;
    const auto dt = Real(args.dt());
    if constexpr (Order == 5) {
      bool is_rough = is_troubled;
      SHOCKMIX_NO_UNROLL
      for (int j = -1; j < 2; ++j) is_rough = is_rough || roughness(model, cell[j], cell[j + 1], options.sharpen) > 0;
      return fifth_order_face<Riemann, With>(model, cells, is_rough, dt, metric, options, forces, state_at);
    } else {
      if constexpr (!is_guarded<Model>) {  // The guarded model's own solver is HLLC.
        if (is_troubled)
          return first_order_fluctuations<Model>(cell[0], cell[1],
                                                 forces.template jump<Model>(cell[0].q, cell[1].q, metric.moved(1)));
      }
      Vec<Waves, 3> waves;
      SHOCKMIX_NO_UNROLL
      for (int j = 0; j < 3; ++j) waves[j] = face_waves<Riemann>(model, cell[j - 1], cell[j], forces, metric.moved(j));
      FaceResult<Model> result;
      finish_face<Riemann>(model, ThreeFaces<Waves>{waves[0], waves[1], waves[2]}, dt, metric, options, forces,
                           state_at, [&](const auto& found) { result = found; });
      return result;
    }
  }
};

}  // namespace shockmix
