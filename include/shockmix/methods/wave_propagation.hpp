// High-resolution wave propagation at one face (LeVeque 1997; Shyue 2006, Sect. 3.2).
#pragma once

#include "shockmix/methods/limiter.hpp"
#include "shockmix/methods/thinc.hpp"
#include "shockmix/solvers/fan.hpp"

namespace shockmix {

struct Resolution {
  Limiter limiter;
  bool sharpen;
};

/// The second-order correction flux at the face `here`. `courant` is dt/dx. Only sharpening calls
/// state_at(), with 0 for the cell below the face and 1 for the one above.
template <class Solver, class Model, class Fan, class V, class States = int>
SHOCKMIX_INLINE auto correction(const Model& model, const Fan& before, const Fan& here, const Fan& after, V courant,
                                const Resolution& resolution, const States& state_at = {}) {
  const auto upwind = [&](int wave, const auto& behind, const auto& ahead)
                          SHOCKMIX_INLINED { return choose<V>(here.speed[wave] >= V(0), behind, ahead); };
  const auto limited = [&](int wave, const auto& own, const auto& neighbour) SHOCKMIX_INLINED {
    const V speed = abs(here.speed[wave]);
    return (speed * mad(V(-0.5) * courant, speed, V(0.5))) * limit(resolution.limiter, own, neighbour);
  };
  auto contact = limited(1, here.contact, upwind(1, before.contact, after.contact));
  if constexpr (Solver::sharpens) {
    if (SHOCKMIX_RARELY(resolution.sharpen &&
                        Thinc<Model>::may_act(upwind(1, before.contact, after.contact), here.contact))) {
      contact =
          Thinc<Model>::sharpen(contact, upwind(1, before.contact, after.contact), here.contact,
                                upwind(1, state_at(0), state_at(1)), abs(here.speed[1]), here.basis.star.rho, courant);
    }
  }
  auto left = limited(0, here.left, upwind(0, before.left, after.left));
  auto right = limited(2, here.right, upwind(2, before.right, after.right));
  return Solver::combine(model, here, left, contact, right);
}

}  // namespace shockmix
