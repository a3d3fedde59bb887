// With order 5, a face that is not gentle takes the scheme of order 2, with all its guards. Only its contact keeps the
// wide stencil, over the waves of five faces. Few faces are rough, so each solves those anew.
#pragma once

#include "shockmix/kernels/gentle_face.hpp"
#include "shockmix/kernels/guarded_sweep.hpp"

namespace shockmix {

template <class Riemann, Extras With, class Model> class RoughFace {
  using V = typename Model::Value;
  using States = Vec<typename Model::State, 2 * fifth_order_radius>;

 public:
  /// state_at(j) is the state of the cell that lies j above the one below the face, and `metric` is that cell's.
  template <class StateAt>
  SHOCKMIX_INLINE static FaceResult<Model> of(const Model& model, V dt, const Metric<V>& metric,
                                              const KernelOptions& options, const ForcesOn<V>& forces,
                                              const StateAt& state_at) {
    const States states = make_vec<States::size>([&](int j) SHOCKMIX_LAMBDA_INLINE { return state_at(j - 2); });
    if constexpr (With == Extras::all) return shared(model, states, dt, metric, options, forces);
    else return solve(model, states, dt, metric, options, forces);
  }

 private:
  /// With the extras this is so long that a GPU's kernels share it too, to keep the build short.
  SHOCKMIX_NOINLINE static FaceResult<Model> shared(const Model& model, const States& states, V dt, Metric<V> metric,
                                                    const KernelOptions& options, const ForcesOn<V>& forces) {
    return solve(model, states, dt, metric, options, forces);
  }

  SHOCKMIX_COLD static FaceResult<Model> solve(const Model& model, const States& states, V dt, Metric<V> metric,
                                               const KernelOptions& options, const ForcesOn<V>& forces) {
    const CellUpdate<Model, With == Extras::all && (Model::dim < 3)> update{model, dt};
    FiveFaces<typename Riemann::Waves> faces;
    typename Model::WaveCell below{};
    SHOCKMIX_NO_UNROLL
    for (int j = 0; j < States::size; ++j) {
      const auto cell = update.enter(states[j], metric.moved(j - 2));
      if (j > 0) faces.waves[j - 1] = face_waves<Riemann, With>(model, below, cell, forces, metric.moved(j - 2));
      below = cell;
    }
    const auto state_at = [&](int j) SHOCKMIX_LAMBDA_INLINE { return states[j + 2]; };
    if constexpr (is_guarded<Model>) {
      return guarded_face<Riemann>(model, faces, dt, metric, options, forces, state_at);
    } else {
      return Riemann::fluctuations(
          model, faces.here(), correction_flux<Riemann, With>(model, faces, metric.dt_dx_at_face(), options, state_at));
    }
  }
};

/// Returns what a face gives its cells with order 5.
template <class Riemann, Extras With, class Model, class Cells, class V, class StateAt>
SHOCKMIX_INLINE FaceResult<Model> fifth_order_face(const Model& model, const Cells& cells, MaskOf<V> is_rough, V dt,
                                                   const Metric<V>& metric, const KernelOptions& options,
                                                   const ForcesOn<V>& forces, const StateAt& state_at) {
  FaceResult<Model> face{};
  if (width_of < V >> 1 || !any(is_rough))
    static_cast<Fluctuations<typename Model::State>&>(face) =
        GentleFace<Model, With, Cells>::of(model, cells, metric, forces);
  if (!SHOCKMIX_UNLIKELY(any(is_rough))) return face;
  return select<V>(is_rough, RoughFace<Riemann, With, Model>::of(model, dt, metric, options, forces, state_at), face);
}

}  // namespace shockmix
