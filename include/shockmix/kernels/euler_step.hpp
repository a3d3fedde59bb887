// Each Runge-Kutta stage is a forward Euler step. Along one axis it takes from a cell
//
//     dt/dx (F at i + 1/2  -  F at i - 1/2  -  a (u at i + 1/2  -  u at i - 1/2)),
//
// where the last term is only for an advected fraction a.
#pragma once

#include "shockmix/mesh/metric.hpp"
#include "shockmix/reconstruction/muscl.hpp"
#include "shockmix/riemann/fluxes/catalogue.hpp"

namespace shockmix {

template <class Model, class Reconstruction = Muscl> struct EulerStep {
  using V = typename Model::Value;
  using State = typename Model::State;
  using Cell = typename Model::Cell;

  static constexpr int radius = Reconstruction::radius;
  /// A cell's two faces depend on these primitives, of which its own are in the middle.
  using Stencil = Vec<State, 2 * radius + 1>;

  Model model;
  int flux;  ///< its number in Fluxes
  Reconstruction reconstruction;

  SHOCKMIX_INLINE State slope(const State& below, const State& w, const State& above) const {
    return reconstruction.slope(model, below, w, above);
  }

  /// Returns the flux between two cells, from their primitives and slopes. If those leave either side inadmissible,
  /// the face takes the cells' own values.
  SHOCKMIX_INLINE FaceFlux<Model> inlined_face(const State& b, const State& b_slope, const State& c,
                                               const State& c_slope) const {
    const Cell left = model.prim_to_cell(b + b_slope), right = model.prim_to_cell(c - c_slope);
    const auto fine = admissible(left) && admissible(right);
    if (SHOCKMIX_UNLIKELY(!all(fine))) return between(select<V>(fine, b + b_slope, b), select<V>(fine, c - c_slope, c));
    return Fluxes::flux(flux, model, left, right);
  }

  SHOCKMIX_NOINLINE FaceFlux<Model> face(const State& b, const State& b_slope, const State& c,
                                         const State& c_slope) const {
    return inlined_face(b, b_slope, c, c_slope);
  }

  /// Returns the fluxes below and above the stencil's middle cell.
  SHOCKMIX_INLINE Vec<FaceFlux<Model>, 2> both_faces(const Stencil& w) const {
    Vec<State, 3> slopes;
    SHOCKMIX_NO_UNROLL
    for (int k = 0; k < 3; ++k) slopes[k] = slope(w[k], w[k + 1], w[k + 2]);
    return {face(w[1], slopes[0], w[2], slopes[1]), face(w[2], slopes[1], w[3], slopes[2])};
  }

  /// The fallback takes Rusanov's flux at first order.
  SHOCKMIX_NOINLINE FaceFlux<Model> first_order_face(State b, State c) const {
    return Rusanov::flux(model, model.prim_to_cell(b), model.prim_to_cell(c));
  }

  /// Returns what a cell with the primitives w loses through its two faces in one direction, per unit of dt/dx.
  SHOCKMIX_INLINE State flux_divergence(const State& w, FaceFlux<Model> below, FaceFlux<Model> above,
                                        const Metric<V>& metric) const {
    if (Model::dim < 3 && SHOCKMIX_UNLIKELY(metric.is_radial())) {
      const FaceAreas<V> areas = metric.faces();
      // The cell's own pressure acts on its sides, and rest stays rest.
      below.flux[Model::momentum] -= w[Model::energy];
      above.flux[Model::momentum] -= w[Model::energy];
      below = {areas.inner * below.flux, areas.inner * below.u};
      above = {areas.outer * above.flux, areas.outer * above.u};
    }
    State net = above.flux - below.flux;
    for (int k = 0; k < Model::n_vars && model.advects_fractions(); ++k) {
      if (Model::kind(k) == Variable::fraction) net[k] -= w[k] * (above.u - below.u);
    }
    return net;
  }

 private:
  SHOCKMIX_NOINLINE FaceFlux<Model> between(State left, State right) const {
    return Fluxes::flux(flux, model, model.prim_to_cell(left), model.prim_to_cell(right));
  }
};

}  // namespace shockmix
