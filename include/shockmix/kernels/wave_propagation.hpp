// High-resolution wave propagation at one face (LeVeque 1997; Shyue 2006, Sect. 3.2).
#pragma once

#include "shockmix/reconstruction/limiter.hpp"
#include "shockmix/reconstruction/thinc.hpp"
#include "shockmix/riemann/waves/waves.hpp"

namespace shockmix {

struct Resolution {
  Limiter limiter;
  bool sharpen;
};

/// The fans of three faces in a row.
template <class Waves> struct ThreeFaces {
  const Waves &low, &middle, &high;

  SHOCKMIX_INLINE const Waves& before() const { return low; }
  SHOCKMIX_INLINE const Waves& here() const { return middle; }
  SHOCKMIX_INLINE const Waves& after() const { return high; }
};

/// The second-order correction flux at the middle one of three faces. `dt_dx` is dt/dx. Only the volume-fraction
/// model calls state_at(), with 0 for the cell below the face and 1 for the one above. `Subsonic` promises that the
/// outer waves run apart in every lane.
template <class Riemann, bool MaySharpen = true, bool Subsonic = false, class Model, class Fans, class V,
          class States = int>
SHOCKMIX_INLINE auto correction_flux(const Model& model, const Fans& face_waves, V dt_dx, const Resolution& resolution,
                                     const States& state_at = {}) {
  const auto upwind = [&](int wave, const auto& behind, const auto& ahead) SHOCKMIX_LAMBDA_INLINE {
    if (Subsonic && wave != 1) return wave == 0 ? ahead : behind;
    return select<V>(face_waves.here().speed[wave] >= V(0), behind, ahead);
  };
  const auto weighted = [&](int wave, const auto& own, const auto& upstream) SHOCKMIX_LAMBDA_INLINE {
    const V speed = abs(face_waves.here().speed[wave]);
    return (speed * fma(V(-0.5) * dt_dx, speed, V(0.5))) * limit(resolution.limiter, own, upstream);
  };
  const auto limited = [&](int wave, const auto& part) SHOCKMIX_LAMBDA_INLINE {
    return weighted(wave, part(face_waves.here()), upwind(wave, part(face_waves.before()), part(face_waves.after())));
  };
  auto contact = limited(1, [](const auto& waves) SHOCKMIX_LAMBDA_INLINE { return waves.contact; });
  if constexpr (Riemann::limits_own_densities) {
    const auto q = upwind(1, state_at(0), state_at(1));
    contact =
        model.limit_own_densities(contact, upwind(1, face_waves.before().contact, face_waves.after().contact),
                                  face_waves.here().contact, q, face_waves.here().basis.star.rho / Model::density(q),
                                  [&](const Vec<V, 1>& own, const Vec<V, 1>& upstream)
                                      SHOCKMIX_LAMBDA_INLINE { return weighted(1, own, upstream); });
  }
  if constexpr (MaySharpen && Riemann::sharpens) {
    if (SHOCKMIX_UNLIKELY(resolution.sharpen)) {
      const auto into = upwind(1, face_waves.before().contact, face_waves.after().contact),
                 out = face_waves.here().contact;
      if (Thinc<Model>::may_act(into, out)) {
        contact = Thinc<Model>::sharpen(contact, into, out, upwind(1, state_at(0), state_at(1)),
                                        abs(face_waves.here().speed[1]), face_waves.here().basis.star.rho, dt_dx);
      }
    }
  }
  const auto left = limited(0, [](const auto& waves) SHOCKMIX_LAMBDA_INLINE { return waves.left; });
  const auto right = limited(2, [](const auto& waves) SHOCKMIX_LAMBDA_INLINE { return waves.right; });
  return Riemann::combine(model, face_waves.here(), left, contact, right);
}

}  // namespace shockmix
