// Heat flows at -k grad T, and changes only the energy. The volume fractions stay, so a cell keeps one pressure, and an
// interface at one temperature is not disturbed.
#pragma once

#include "shockmix/kernels/diffusion/stencil.hpp"

namespace shockmix {

/// This gives the temperature of the output, T = sum a (g p - P)/sum m cv, where g and P are the terms of MieGruneisen
/// at each material's own density.
template <class Model> class Thermometer {
  using V = typename Model::Value;
  static constexpr int N = Model::n_materials;

 public:
  explicit Thermometer(const Materials& materials) : materials_(materials) {
    for (int k = 0; k < N; ++k) {
      if (Model::all_linear) thin_[k] = materials.eos[k].reference(0.0);
      range_[k] = {materials.thinnest_evaluated<V>(k), materials.densest_evaluated(k)};
    }
  }

  SHOCKMIX_INLINE V operator()(const Model& model, const typename Model::State& q) const {
    const V p = model.cons_to_prim(q).p;
    const Vec<V, N> a = Model::fractions(q), m = resized<N>(q);
    V heat = V(0);
    if constexpr (Model::all_linear) {  // Then g and P are linear in the density m/a.
      for (int k = 0; k < N; ++k) {
        const MieGruneisen<double>& r = thin_[k];
        heat = fma(a[k], fma(V(r.g), p, V(-r.P)), fma(m[k], fma(V(r.phi), p, V(-r.chi)), heat));
      }
    } else {
      heat = heat_of_curved_materials(a, m, p);
    }
    return heat / Diffusivities::weighted(m, materials_.cv);
  }

 private:
  SHOCKMIX_NOINLINE V heat_of_curved_materials(Vec<V, N> a, Vec<V, N> m, V p) const {
    V heat = V(0);
    SHOCKMIX_NO_UNROLL
    for (int k = 0; k < N; ++k) {
      const auto present = a[k] > V(Tolerance<V>::absent_fraction) && m[k] > V(0);
      if (!any(present)) continue;
      const V rho = select(present, m[k] / a[k], V(materials_.typical_density[k]));
      const MieGruneisen<V> r = materials_.eos[k].reference(clamp(rho, V(range_[k][0]), V(range_[k][1])));
      heat += select(present, a[k] * fma(r.g, p, -r.P), V(0));
    }
    return heat;
  }

  Materials materials_;
  Vec<MieGruneisen<double>, N> thin_{};
  Vec<Vec<double, 2>, N> range_{};
};

/// `own` is the temperature of the cell in the middle. A wall that holds a temperature lies half a cell from it.
template <class Model, class V>
SHOCKMIX_INLINE void add_conduction(FacePair<Model>& faces, int axis, const Stencil<Model>& cells, V own,
                                    const Model& model, const Thermometer<Model>& thermometer,
                                    const Transport& transport) {
  using Cells = Stencil<Model>;
  const auto conductivity = [&](int n) SHOCKMIX_LAMBDA_INLINE {
    return Diffusivities::weighted(Model::fractions(cells.state(n)), transport.conductivity);
  };
  SHOCKMIX_UNROLL
  for (int side = 0; side < 2; ++side) {
    const int other = Cells::middle + (2 * side - 1) * Cells::step(axis);
    V rise = thermometer(model, cells.state(other)) - own;
    if (const double held = transport.walls[axis][side].temperature; SHOCKMIX_UNLIKELY(held > 0))
      rise = select(cells.metric(axis).touches_wall(side), V(2) * (V(held) - own), rise);
    const V inward = harmonic_mean(conductivity(Cells::middle), conductivity(other)) * cells.per_length(axis) * rise;
    faces.flux[side][Model::energy] += side == 0 ? inward : -inward;
  }
}

}  // namespace shockmix
