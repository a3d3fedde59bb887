// Two ideal gases diffuse by Fick's law, j_k = -rho D grad Y_k, where Y_k is a mass fraction. Each mass carries its own
// volume j_k v_k, and its enthalpy j_k v_k p gamma_k/(gamma_k - 1).
//
// In the five-equation model the gases of a cell have their own temperatures. They are brought to one as fast as
// diffusion mixes a cell. Doing so at once would disturb the pressure at a hot contact however small D is, and never
// doing so would converge to a wrong density.
#pragma once

#include "shockmix/kernels/diffusion/stencil.hpp"

namespace shockmix {

template <class Model> class GasMixing {
  using V = typename Model::Value;
  using State = typename Model::State;
  using Cells = Stencil<Model>;

 public:
  GasMixing(const Materials& materials, double diffusivity) : diffusivity_(diffusivity) {
    for (int k = 0; k < 2 && diffusivity > 0; ++k) {
      const double g = materials.eos[k].reference(1.0).g;
      enthalpy_per_pressure_[k] = 1 + g;
      gas_constant_[k] = materials.cv[k] / g;
    }
  }

  SHOCKMIX_INLINE void add_to(FacePair<Model>& faces, int axis, const Cells& cells, const Model& model) const {
    SHOCKMIX_UNROLL
    for (int side = 0; side < 2; ++side) {
      const int high = Cells::middle + side * Cells::step(axis);
      const State l = cells.state(high - Cells::step(axis)), r = cells.state(high);
      const V rho_l = Model::density(l), rho_r = Model::density(r),
              p = at_face(model.cons_to_prim(l).p, model.cons_to_prim(r).p);
      const V fall =
          (l[0] * r[1] - r[0] * l[1]) / (rho_l * rho_r);  // This form of Y_L - Y_R keeps the digits of a trace.
      const V j = V(diffusivity_) * cells.per_length(axis) * at_face(rho_l, rho_r) * fall;
      const Vec<V, 2> m = resized<2>(l + r), a = Model::fractions(l) + Model::fractions(r);
      State& flux = faces.flux[side];
      SHOCKMIX_UNROLL
      for (int k = 0; k < 2; ++k) {
        flux[k] = k == 0 ? j : -j;
        // A trace has lost the digits of its volume, and takes that which it has at the other's temperature.
        const V own = select(m[k] > V(trace) * sum(m), a[k] / m[k], V(2 * gas_constant_[k]) / moles(m));
        faces.volume[side] += flux[k] * own;
        flux[Model::energy] = fma(flux[k] * own, V(enthalpy_per_pressure_[k]) * p, flux[Model::energy]);
        if (k == 0) flux[Model::fraction] = j * own;
      }
    }
  }

  /// Returns the first gas's fraction in a cell whose gases have come to take `volume` times its own. `mixed` is the
  /// share of the way to one temperature that they go.
  SHOCKMIX_INLINE V fraction(const State& q, V volume, V mixed) const {
    const V a = q[Model::fraction] / volume;
    return fma(min(mixed, V(1)), V(gas_constant_[0]) * q[0] / moles(resized<2>(q)) - a, a);
  }

 private:
  static constexpr double trace = is_single<V> ? 1e-3 : 1e-8;

  /// A face takes the mean, but at most twice the smaller value, so that a stable pass cannot drain a cell.
  SHOCKMIX_INLINE static V at_face(V l, V r) { return min(V(0.5) * (l + r), V(2) * min(l, r)); }

  /// Returns sum m R, which is p/T at one temperature.
  SHOCKMIX_INLINE V moles(const Vec<V, 2>& m) const { return Diffusivities::weighted(m, gas_constant_); }

  double diffusivity_;
  PerMaterial enthalpy_per_pressure_{}, gas_constant_{};
};

}  // namespace shockmix
