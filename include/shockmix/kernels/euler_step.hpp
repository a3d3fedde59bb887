// The forward Euler step inside a Runge-Kutta stage, for one face and for one cell.
#pragma once

#include "shockmix/mesh/metric.hpp"
#include "shockmix/reconstruction/limiter.hpp"
#include "shockmix/riemann/fluxes/catalogue.hpp"

namespace shockmix {

template <class Model> struct EulerStep {
  using V = typename Model::Value;
  using State = typename Model::State;
  using Cell = typename Model::Cell;

  Model model;
  int flux;  ///< its number in Fluxes
  Limiter limiter;
  /// Limit densities and fractions with minmod, whatever the limiter. A steeper one can give a cell that is partly
  /// liquid a face of pure gas, through which an upwind flux drains the cell's pressure far faster than sound could.
  bool gentle_composition;

  /// Half the limited slope of the middle one of three cells' primitives.
  SHOCKMIX_INLINE State slope(const State& below, const State& w, const State& above) const {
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

  /// At the face between two cells, from their primitives and half slopes. If those leave either side inadmissible,
  /// the face takes the cells' own values.
  SHOCKMIX_INLINE FaceFlux<Model> inlined_face(const State& b, const State& b_slope, const State& c,
                                               const State& c_slope) const {
    const Cell left = model.prim_to_cell(b + b_slope), right = model.prim_to_cell(c - c_slope);
    const auto fine = admissible(left) && admissible(right);
    if (SHOCKMIX_UNLIKELY(!all(fine))) return between(select<V>(fine, b + b_slope, b), select<V>(fine, c - c_slope, c));
    return Fluxes::flux(flux, model, left, right);
  }

  SHOCKMIX_NOINLINE SHOCKMIX_FLATTEN FaceFlux<Model> face(const State& b, const State& b_slope, const State& c,
                                                          const State& c_slope) const {
    return inlined_face(b, b_slope, c, c_slope);
  }

  /// The faces below and above the middle one of five cells.
  SHOCKMIX_INLINE Vec<FaceFlux<Model>, 2> both_faces(const Vec<State, 5>& w) const {
    Vec<State, 3> slopes;
    SHOCKMIX_NO_UNROLL
    for (int k = 0; k < 3; ++k) slopes[k] = slope(w[k], w[k + 1], w[k + 2]);
    return {face(w[1], slopes[0], w[2], slopes[1]), face(w[2], slopes[1], w[3], slopes[2])};
  }

  /// The fallback: Rusanov's flux at first order.
  SHOCKMIX_NOINLINE SHOCKMIX_FLATTEN FaceFlux<Model> first_order_face(State b, State c) const {
    return Rusanov::flux(model, model.prim_to_cell(b), model.prim_to_cell(c));
  }

  /// What a cell with the primitives w loses through its two faces in one direction, per unit of dt/dx.
  SHOCKMIX_INLINE State loss(const State& w, FaceFlux<Model> below, FaceFlux<Model> above,
                             const Radius<V>& radius) const {
    if (Model::dim < 3 && SHOCKMIX_UNLIKELY(radius)) {
      const Shell<V> shell = radius.shell();
      // The cell's own pressure acts on its sides, and rest stays rest.
      below.flux[Model::momentum] -= w[Model::energy];
      above.flux[Model::momentum] -= w[Model::energy];
      below = {shell.inner * below.flux, shell.inner * below.u};
      above = {shell.outer * above.flux, shell.outer * above.u};
    }
    State net = above.flux - below.flux;
    for (int k = Model::fraction; k < Model::n_vars && model.advects_fractions(); ++k)
      net[k] -= w[k] * (above.u - below.u);
    return net;
  }

 private:
  SHOCKMIX_NOINLINE SHOCKMIX_FLATTEN FaceFlux<Model> between(State left, State right) const {
    return Fluxes::flux(flux, model, model.prim_to_cell(left), model.prim_to_cell(right));
  }
};

}  // namespace shockmix
