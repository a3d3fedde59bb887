// MUSCL reconstruction gives each cell a limited slope of its primitives, from which its faces take their values.
#pragma once

#include "shockmix/models/cell.hpp"
#include "shockmix/reconstruction/limiter.hpp"

namespace shockmix {

struct Muscl {
  /// A cell's two faces depend on so many cells on either side of it.
  static constexpr int radius = 2;

  Limiter limiter;
  /// This limits densities and fractions with minmod, whatever the limiter. A steeper one can give a cell that is
  /// partly liquid a face of pure gas, through which an upwind flux drains the cell's pressure far faster than sound
  /// could.
  bool gentle_composition;

  /// Returns the change of the primitives w from the cell's centre to its high face.
  template <class Model, class State>
  SHOCKMIX_INLINE State slope(const Model& model, const State& below, const State& w, const State& above) const {
    using V = typename Model::Value;
    const State behind = w - below, ahead = above - w;
    State limited = limit(limiter, ahead, behind);
    for (int k = 0; k < Model::n_vars && gentle_composition; ++k) {
      if (Model::kind(k) == Variable::mass || Model::kind(k) == Variable::fraction)
        limited[k] = limit<Limiter::minmod>(ahead[k], behind[k]);
    }
    if constexpr (!Model::all_linear) {
      limited = model.limit_own_densities(limited, behind, ahead, w, V(1),
                                          [&](const Vec<V, 1>& x, const Vec<V, 1>& y) SHOCKMIX_LAMBDA_INLINE {
                                            return limit(gentle_composition ? Limiter::minmod : limiter, x, y);
                                          });
    }
    return V(0.5) * limited;
  }
};

}  // namespace shockmix
