// High-resolution wave propagation at one face (LeVeque 1997; Shyue 2006, Sect. 3.2). The correction flux is
//
//     F = sum over the waves of 1/2 |s| (1 - |s| dt/dx) W,
//
// where each wave W is limited against the wave of its family at the face upwind.
#pragma once

#include "shockmix/kernels/kernel_args.hpp"
#include "shockmix/reconstruction/fifth_order.hpp"
#include "shockmix/reconstruction/thinc.hpp"
#include "shockmix/riemann/waves/waves.hpp"

namespace shockmix {

/// A cell's new state depends on so many cells on either side of it.
inline constexpr int wave_propagation_radius = 2;

/// Returns the waves at the face between two cells. `metric` is that of the cell r.
template <class Riemann, Extras With = Extras::all, class Model, class Cell, class V>
SHOCKMIX_INLINE typename Riemann::Waves face_waves(const Model& model, const Cell& l, const Cell& r,
                                                   const ForcesOn<V>& forces, const Metric<V>& metric) {
  if constexpr (With == Extras::all && Riemann::takes_pressure_jump)
    return Riemann::solve(model, l, r, forces.template jump<Model>(l.q, r.q, metric));
  else return Riemann::solve(model, l, r);
}

/// These are the waves of three faces in a row.
template <class Waves> struct ThreeFaces {
  const Waves &low, &middle, &high;

  SHOCKMIX_INLINE const Waves& before() const { return low; }
  SHOCKMIX_INLINE const Waves& here() const { return middle; }
  SHOCKMIX_INLINE const Waves& after() const { return high; }
};

/// With the waves of five faces in a row, the contact at the middle one is of fifth order.
template <class Waves> struct FiveFaces {
  Vec<Waves, 5> waves;

  SHOCKMIX_INLINE const Waves& before() const { return waves[1]; }
  SHOCKMIX_INLINE const Waves& here() const { return waves[2]; }
  SHOCKMIX_INLINE const Waves& after() const { return waves[3]; }
};

/// In a subsonic flow the outer waves run apart in every lane, so that their upwind sides are known.
enum class Regime { any, subsonic };

/// This stands for the two cells of a face, for a solver whose contact is limited without them.
struct NoCells {};

/// Returns 1/2 |s| (1 - |s| dt/dx).
template <class V> SHOCKMIX_INLINE V correction_weight(V speed, V dt_dx) {
  return abs(speed) * fma(V(-0.5) * dt_dx, abs(speed), V(0.5));
}

/// Returns one wave's part of the correction flux.
template <class V, class Wave>
SHOCKMIX_INLINE Wave limited_correction(Limiter limiter, V speed, V dt_dx, const Wave& own, const Wave& upstream) {
  return correction_weight(speed, dt_dx) * limit(limiter, own, upstream);
}

/// Returns the correction flux at the middle one of three faces. state_at(0) gives the state of the cell below that
/// face, and state_at(1) that of the cell above it.
template <class Riemann, Extras With = Extras::all, Regime Flow = Regime::any, class Model, class Faces, class V,
          class StateAt>
SHOCKMIX_INLINE auto correction_flux(const Model& model, const Faces& faces, V dt_dx, const KernelOptions& options,
                                     [[maybe_unused]] const StateAt& state_at) {
  const auto upwind = [&](int wave, const auto& behind, const auto& ahead) SHOCKMIX_LAMBDA_INLINE {
    if (Flow == Regime::subsonic && wave != 1) return wave == 0 ? ahead : behind;
    return select<V>(faces.here().speed[wave] >= V(0), behind, ahead);
  };
  const auto weighted = [&](int wave, const auto& own, const auto& upstream) SHOCKMIX_LAMBDA_INLINE {
    return limited_correction(options.limiter, faces.here().speed[wave], dt_dx, own, upstream);
  };
  const auto limited = [&](int wave, const auto& part) SHOCKMIX_LAMBDA_INLINE {
    return weighted(wave, part(faces.here()), upwind(wave, part(faces.before()), part(faces.after())));
  };
  auto contact = limited(1, [](const auto& waves) SHOCKMIX_LAMBDA_INLINE { return waves.contact; });
  if constexpr (std::is_same_v<Faces, FiveFaces<typename Riemann::Waves>>) {
    const V speed = faces.here().speed[1];
    const auto jumps = [&](int k) SHOCKMIX_LAMBDA_INLINE {
      return make_vec<5>([&](int j) SHOCKMIX_LAMBDA_INLINE { return faces.waves[j].contact[k]; });
    };
    if (options.limiter != Limiter::first_order) {
      contact = abs(speed) *
                contact_excess<Model>(dt_dx * abs(speed), speed >= V(0), upwind(1, state_at(0), state_at(1)), jumps);
    }
  }
  if constexpr (Riemann::limits_own_densities) {
    const auto q = upwind(1, state_at(0), state_at(1));
    contact = model.limit_own_densities(contact, upwind(1, faces.before().contact, faces.after().contact),
                                        faces.here().contact, q, faces.here().basis.star.rho / Model::density(q),
                                        [&](const Vec<V, 1>& own, const Vec<V, 1>& upstream)
                                            SHOCKMIX_LAMBDA_INLINE { return weighted(1, own, upstream); });
  }
  if constexpr (With == Extras::all && Riemann::sharpens) {
    if (SHOCKMIX_UNLIKELY(options.sharpen)) {
      const auto into = upwind(1, faces.before().contact, faces.after().contact), out = faces.here().contact;
      if (Thinc<Model>::may_act(into, out)) {
        contact = Thinc<Model>::sharpen(contact, into, out, upwind(1, state_at(0), state_at(1)),
                                        abs(faces.here().speed[1]), faces.here().basis.star.rho, dt_dx);
      }
    }
  }
  const auto left = limited(0, [](const auto& waves) SHOCKMIX_LAMBDA_INLINE { return waves.left; });
  const auto right = limited(2, [](const auto& waves) SHOCKMIX_LAMBDA_INLINE { return waves.right; });
  auto flux = Riemann::combine(model, faces.here(), left, contact, right);
  // A wave that crosses more than a cell takes fractions out of range. Its face gives no result, so that it falls back.
  if constexpr (Riemann::may_outrun_cells) {
    const V courant = dt_dx * Riemann::unforeseen_speed(model, faces.here());
    flux[Model::energy] = select(courant > V(1.001), V(not_a_number), flux[Model::energy]);
  }
  return flux;
}

/// Returns A- dQ + F and A+ dQ - F at the middle one of three faces. Most SIMD packs are subsonic in every lane, and
/// then take a seventh fewer instructions.
template <class Riemann, Extras With = Extras::all, class Model, class Faces, class V, class StateAt>
SHOCKMIX_INLINE Fluctuations<typename Model::State> corrected_fluctuations(const Model& model, const Faces& faces,
                                                                           V dt_dx, const KernelOptions& options,
                                                                           const StateAt& state_at) {
  if constexpr (With != Extras::all && width_of<V> != 1) {
    if (all(faces.here().speed[0] < V(0) && faces.here().speed[2] > V(0))) {
      const auto flux = correction_flux<Riemann, With, Regime::subsonic>(model, faces, dt_dx, options, state_at);
      return Riemann::template fluctuations<true>(model, faces.here(), flux);
    }
  }
  const auto flux = correction_flux<Riemann, With>(model, faces, dt_dx, options, state_at);
  return Riemann::fluctuations(model, faces.here(), flux);
}

}  // namespace shockmix
