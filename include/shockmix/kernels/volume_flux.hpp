// With relaxation, a sweep moves each material's volume as if it were a mass. The volumes that a cell then holds need
// not fill it: they are what its materials would take at the pressures that they came with.
#pragma once

#include "shockmix/core/tolerance.hpp"
#include "shockmix/kernels/wave_propagation.hpp"

namespace shockmix {

/// Returns the first-order flux of total mass at a face. It is that of the upwind star state unless the flow is
/// supersonic, and the jump conditions then lead back to the cell's.
template <class Model, class Waves, class V = typename Model::Value> SHOCKMIX_INLINE V mass_flux(const Waves& waves) {
  return fma(
      waves.basis.star.rho, waves.speed[1],
      min(waves.speed[2], V(0)) * Model::density(waves.right) - max(waves.speed[0], V(0)) * Model::density(waves.left));
}

/// Returns the flux of each material's volume at the middle one of three faces. The first-order flux and the acoustic
/// waves carry a cell's volumes with its mass. `correction` is the face's correction flux, whose part in the fractions
/// comes from the contact.
template <class Model, class Faces, class V, class StateAt>
SHOCKMIX_INLINE auto volume_flux(const Faces& faces, const typename Model::State& correction, V dt_dx, Limiter limiter,
                                 const StateAt& state_at) {
  const auto per_mass = make_vec<4>([&](int j) SHOCKMIX_LAMBDA_INLINE {
    const auto q = state_at(j - 1);
    return (V(1) / Model::density(q)) * Model::fractions(q);
  });
  const auto& here = faces.here();
  const auto limited = [&](int wave, V behind, V own, V ahead) SHOCKMIX_LAMBDA_INLINE {
    const int cell = 1 + wave / 2;
    const auto upstream = select<V>(here.speed[wave] >= V(0), behind * per_mass[cell - 1], ahead * per_mass[cell + 1]);
    return limited_correction(limiter, here.speed[wave], dt_dx, own * per_mass[cell], upstream);
  };
  const auto left =
      limited(0, Model::density(faces.before().left), Model::density(here.left), Model::density(faces.after().left));
  const auto right =
      limited(2, Model::density(faces.before().right), Model::density(here.right), Model::density(faces.after().right));

  const auto forward = here.speed[1] >= V(0);
  const auto upwind = select<V>(forward, per_mass[1], per_mass[2]);
  const V compression = here.basis.star.rho / select(forward, Model::density(state_at(0)), Model::density(state_at(1)));
  return fma(mass_flux<Model>(here), upwind, fma(compression, Model::fraction_jumps(correction), left + right));
}

/// This is what a face gives one of its cells.
template <class Model> struct FaceVolumes {
  typename Model::EachMaterial flux;
  typename Model::EachMaterial fluctuation;  ///< of the advected fractions
};

/// Returns the new state `next` of the middle one of three cells, with the fractions that these volume fluxes leave
/// once they are relaxed.
template <class Model, class State, class V>
SHOCKMIX_COLD State with_moved_volumes(const Model& model, State next, Vec<State, 3> cells, FaceVolumes<Model> low,
                                       FaceVolumes<Model> high, Metric<V> metric) {
  using Each = typename Model::EachMaterial;
  const Each &below = low.flux, &above = high.flux;
  constexpr int N = Model::n_materials;
  V inner = metric.dt_dx(), outer = inner;
  if (Model::dim < 3 && metric.is_radial()) {
    const FaceAreas<V> areas = metric.faces();
    inner *= areas.inner;
    outer *= areas.outer;
  }
  const Each gain = inner * below - outer * above, earlier = Model::fractions(cells[1]);
  const Each volume = make_vec<N>([&](int k) { return max(earlier[k] + gain[k], V(0)); });
  Each a = (V(1) / sum(volume)) * volume;

  Vec<V, 3> p;
  SHOCKMIX_NO_UNROLL
  for (int j = 0; j < 3; ++j) p[j] = model.pressure(cells[j]);
  const auto pressure = make_vec<N>([&](int k) {
    const V from_below = inner * max(below[k], V(0)), from_above = outer * max(-above[k], V(0));
    const V whole = max(max(volume[k], from_below + from_above), V(smallest<V>));
    return p[1] + (from_below * (p[0] - p[1]) + from_above * (p[2] - p[1])) / whole;
  });
  const auto rho_u = make_vec<Model::dim>([&](int d) { return next[Model::momentum + d]; });
  V energy = next[Model::energy] - V(0.5) * dot(rho_u, rho_u) / Model::density(next);
  // An offset multiplies the round-off of a fraction by p_inf. So the steps from the advected fractions to the volumes,
  // and on to `a`, come from the fluxes and not from those rounded numbers.
  const Each advection = inner * low.fluctuation + outer * high.fluctuation;
  const Each excess = make_vec<N>([&](int k) { return max(gain[k], -earlier[k]) + advection[k]; });
  [[maybe_unused]] const Each shift = fma(-sum(excess), a, excess);
  if constexpr (offsets_energy<Model>) energy -= model.offset_change(shift, a);
  const auto relaxed = model.relaxed_fractions({resized<N>(next), volume, pressure, energy, p[1], sum(excess)}, a);
  a = relaxed.a;
  if constexpr (!Model::all_linear) a = (V(1) / sum(a)) * a;

  // Relaxing round-off would keep an interface from coming to rest, and a uniform cell from keeping its bits.
  V change = V(0);
  for (int k = 0; k < N; ++k) change += abs(gain[k]);
  const auto moves = change > V(Tolerance<V>::negligible_volume) && Model::is_mixed(cells[0], cells[1], cells[2]);
  for (int k = 0; k < Model::n_fractions; ++k)
    next[Model::fraction + k] = select(moves, min(a[k], V(1)), next[Model::fraction + k]);
  if constexpr (offsets_energy<Model>)
    next[Model::energy] -= select(moves, model.offset_change(shift + relaxed.gain, a), V(0));
  return next;
}

}  // namespace shockmix
