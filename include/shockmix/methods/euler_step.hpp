// The forward Euler step inside a Runge-Kutta stage, for one face and for one cell.
#pragma once

#include "shockmix/fluxes/choice.hpp"
#include "shockmix/methods/limiter.hpp"
#include "shockmix/methods/radial.hpp"

namespace shockmix {

template <class Model> struct EulerStep {
  using V = typename Model::Value;
  using State = typename Model::State;
  using Cell = typename Model::Cell;

  Model model;
  SolverKind solver;
  Limiter limiter;
  /// Limit densities and fractions with minmod, whatever the limiter. A steeper one can give a cell that is partly
  /// liquid a face of pure gas, through which an upwind flux drains the cell's pressure far faster than sound could.
  bool gentle_composition;

  /// At the face between b and c, from the primitives of four cells in a row. They are limited one by one; if that
  /// leaves either side inadmissible, the face takes the cells' own values.
  SHOCKMIX_OUTLINE SHOCKMIX_FLAT Transfer<Model> face(const State& a, const State& b, const State& c,
                                                      const State& d) const {
    const State jump = c - b;
    Cell left = model.open(mad(V(0.5), slope(jump, b - a), b)), right = model.open(mad(V(-0.5), slope(jump, d - c), c));
    const auto fine = admissible(left) && admissible(right);
    if (SHOCKMIX_RARELY(!all(fine))) {
      left = choose<V>(fine, left, open(b));
      right = choose<V>(fine, right, open(c));
    }
    return chosen_flux(solver, model, left, right);
  }

  /// The fallback: Rusanov's flux at first order.
  SHOCKMIX_INLINE Transfer<Model> cautious_face(const State& b, const State& c) const {
    return rusanov(model, open(b), open(c));
  }

  /// What a cell with the primitives w loses through its two faces in one direction, per unit of dt/dx.
  SHOCKMIX_INLINE State loss(const State& w, Transfer<Model> below, Transfer<Model> above,
                             const Radius<V>& radius) const {
    if (Model::dim < 3 && SHOCKMIX_RARELY(radius)) {
      const Shell<V> shell = radius.shell();
      below.flux[Model::momentum] -=
          w[Model::energy];  // the cell's own pressure acts on its sides, and rest stays rest
      above.flux[Model::momentum] -= w[Model::energy];
      below = {shell.inner * below.flux, shell.inner * below.u};
      above = {shell.outer * above.flux, shell.outer * above.u};
    }
    State net = above.flux - below.flux;
    for (int k = Model::fraction; k < Model::n_vars && model.advects_fractions(); ++k)
      net[k] -= w[k] * (above.u - below.u);
    return net;
  }

  /// A stage ends `weight` of the way from the step's start to the Euler step's result. A bad result is kept as it
  /// is, so that the fallback finds it.
  SHOCKMIX_INLINE State blend(const State& start, const State& result, MaskOf<V> good, V weight) const {
    return choose<V>(good, model.settle(mad(weight, result - start, start)), result);
  }

 private:
  SHOCKMIX_INLINE State slope(const State& jump, const State& neighbour) const {
    State limited = limit(limiter, jump, neighbour);
    for (int k = 0; k < Model::n_vars && gentle_composition; ++k) {
      if (k < Model::momentum || k >= Model::fraction) limited[k] = limit<Limiter::minmod>(jump[k], neighbour[k]);
    }
    return limited;
  }

  SHOCKMIX_OUTLINE Cell open(State w) const { return model.open(w); }
};

}  // namespace shockmix
