// A sweep of GuardedFiveEquation is wave propagation with two additions. With relaxation, volumes move as masses do
// (volume_flux.hpp), and violent faces take another scheme (hancock_face.hpp). A SIMD pack that needs neither goes past
// both.
#pragma once

#include "shockmix/kernels/hancock_face.hpp"

namespace shockmix {

/// A face is violent if a wave changes the density of one of its cells by more than this part, and wholly so at twice
/// it.
inline constexpr double gentle_strain = 0.05;

/// Returns what the middle one of three faces gives its cells. state_at(j) is the state of the cell that lies j above
/// the one below the face, and `metric` is that cell's.
template <class Riemann, class Model, class Faces, class V, class StateAt>
SHOCKMIX_INLINE GuardedFace<Model> guarded_face(const Model& model, const Faces& faces, V dt, const Metric<V>& metric,
                                                const KernelOptions& options, const ForcesOn<V>& forces,
                                                const StateAt& state_at) {
  const auto correction = correction_flux<Riemann>(model, faces, metric.dt_dx_at_face(), options, state_at);
  GuardedFace<Model> face{Riemann::fluctuations(model, faces.here(), correction), filled<Model::n_materials>(V(0))};
  if (model.guards().relaxes)
    face.volumes = volume_flux<Model>(faces, correction, metric.dt_dx_at_face(), options.limiter, state_at);

  const auto change = [&](const auto& x, const auto& y)
                          SHOCKMIX_LAMBDA_INLINE { return max(abs(Model::density(x)), abs(Model::density(y))); };
  const V below = change(faces.before().right, faces.here().left),
          above = change(faces.here().right, faces.after().left);
  const V most_below = V(gentle_strain) * Model::density(state_at(0));
  const V most_above = V(gentle_strain) * Model::density(state_at(1));
  if (any(below > most_below || above > most_above) && model.guards().tames_faces &&
      options.limiter != Limiter::first_order) {
    const V weight = min(max(below / most_below, above / most_above) - V(1), V(1));
    const GuardedFace<Model> other = HancockFace<Riemann, Model>::of(
        model, {state_at(-1), state_at(0), state_at(1), state_at(2)}, dt, metric, options.limiter, forces);
    SHOCKMIX_UNROLL
    for (int k = 0; k < words_in<V, GuardedFace<Model>>; ++k) {
      V& own = word<V>(face, k);
      own = select(weight > V(0), fma(weight, word<V>(other, k), (V(1) - weight) * own), own);
    }
  }
  return face;
}

/// This is guarded_face() for a CPU's sweep. It takes copies, so that the march's own records can stay in registers.
template <class Riemann, class Model, class V>
SHOCKMIX_COLD GuardedFace<Model> guarded_face_of_copies(const Model& model, Vec<typename Riemann::Waves, 3> waves,
                                                        Vec<typename Model::State, 4> states, V dt, Metric<V> metric,
                                                        const KernelOptions& options, const ForcesOn<V>& forces) {
  return guarded_face<Riemann>(model, ThreeFaces<typename Riemann::Waves>{waves[0], waves[1], waves[2]}, dt, metric,
                               options, forces, [&](int j) SHOCKMIX_LAMBDA_INLINE { return states[j + 1]; });
}

template <class Model> using FaceResult =
    std::conditional_t<is_guarded<Model>, GuardedFace<Model>, Fluctuations<typename Model::State>>;

/// Calls keep(result) with what the middle one of three faces gives its cells, for any model.
template <class Riemann, Extras With = Extras::all, class Model, class Faces, class V, class StateAt, class Keep>
SHOCKMIX_INLINE void finish_face(const Model& model, const Faces& faces, [[maybe_unused]] V dt, const Metric<V>& metric,
                                 const KernelOptions& options, [[maybe_unused]] const ForcesOn<V>& forces,
                                 const StateAt& state_at, const Keep& keep) {
  if constexpr (!is_guarded<Model>) {
    keep(corrected_fluctuations<Riemann, With>(model, faces, metric.dt_dx_at_face(), options, state_at));
  } else if constexpr (width_of<V> == 1) {
    keep(guarded_face<Riemann>(model, faces, dt, metric, options, forces, state_at));
  } else {
    // The margin allows for a radial half step, which has changed the densities that the alarms count from.
    const V alarm = max(max(faces.before().alarm, faces.after().alarm), faces.here().alarm);
    if (SHOCKMIX_UNLIKELY(any(alarm > V(gentle_strain / 2)))) {
      keep(guarded_face_of_copies<Riemann>(model, {faces.before(), faces.here(), faces.after()},
                                           {state_at(-1), state_at(0), state_at(1), state_at(2)}, dt, metric, options,
                                           forces));
    } else {
      keep(GuardedFace<Model>{corrected_fluctuations<typename Riemann::Plain, Extras::none>(
                                  model, faces, metric.dt_dx_at_face(), options, state_at),
                              filled<Model::n_materials>(V(0))});
    }
  }
}

/// Returns a cell's new state, given the one in which its fractions were only advected. That stands without
/// relaxation, and where one material fills the cell and its neighbours.
template <class Model, class State, class Each, class V, class StateAt>
SHOCKMIX_INLINE State guarded_cell(const Model& model, const State& advected, const Each& below, const Each& above,
                                   const State& apdq, const State& amdq, const Metric<V>& metric,
                                   const StateAt& state_at) {
  if (!SHOCKMIX_UNLIKELY(model.guards().relaxes && any(Model::is_mixed(state_at(-1), state_at(0), state_at(1)))))
    return advected;
  return with_moved_volumes(model, advected, Vec<State, 3>{state_at(-1), state_at(0), state_at(1)},
                            {below, Model::fraction_jumps(apdq)}, {above, Model::fraction_jumps(amdq)}, metric);
}

/// This is what a face passes on beside its fluctuations, which is nothing unless the model is guarded.
struct NoVolumes {};
template <class Model> using VolumeFlux =
    std::conditional_t<is_guarded<Model>, Vec<typename Model::Value, Model::n_materials>, NoVolumes>;

}  // namespace shockmix
