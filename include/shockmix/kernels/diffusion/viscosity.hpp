// A Newtonian fluid has the stress
//
//     tau = mu (grad U + grad U^T) + (zeta - 2 mu/3) (div U) I,
//
// which gives a face the fluxes -tau.n of momentum and -U.tau.n of energy. There, a normal derivative is the difference
// of the two cells, and a tangential one is the mean of their central differences.
#pragma once

#include "shockmix/kernels/diffusion/stencil.hpp"

namespace shockmix {

template <class Model> class ViscousStress {
  using V = typename Model::Value;
  using Cells = Stencil<Model>;
  static constexpr int dim = Model::dim, middle = Cells::middle, radius = dim - 1;

 public:
  SHOCKMIX_INLINE ViscousStress(const Cells& cells, const Transport& transport) : cells_(cells), transport_(transport) {
    SHOCKMIX_UNROLL
    for (int n = 0; n < Cells::size; ++n) {
      if (!Cells::is_read(n)) continue;
      const auto q = cells.state(n);
      u_[n] = (V(1) / Model::density(q)) * make_vec<dim>([&](int d) { return q[Model::momentum + d]; });
    }
    SHOCKMIX_UNROLL
    for (int n = 0; n < 2 * dim; ++n) {
      if (SHOCKMIX_UNLIKELY(transport.walls[n / 2][n % 2].no_slip)) stick_to_wall(n / 2, n % 2);
    }
  }

  SHOCKMIX_INLINE void add_to(FacePair<Model>& faces, int axis) const {
    SHOCKMIX_UNROLL
    for (int side = 0; side < 2; ++side) {
      const int high = middle + side * Cells::step(axis), low = high - Cells::step(axis);
      const Vec<V, dim> traction = stress(axis, low, high);
      for (int d = 0; d < dim; ++d) faces.flux[side][Model::momentum + d] = -traction[d];
      faces.flux[side][Model::energy] = V(-0.5) * dot(u_[low] + u_[high], traction);
    }
  }

  /// In radial geometry, this returns the stress 2 mu v/r + (zeta - 2 mu/3) div U along a hoop.
  SHOCKMIX_INLINE V hoop_stress() const {
    V divergence = V(cells_.metric(radius).hoops()) * hoop_strain(middle);
    for (int d = 0; d < dim; ++d) divergence = fma(V(0.5) * cells_.per_length(d), difference(middle, d, d), divergence);
    return normal_stress(in_cell(middle, transport_.viscosity), in_cell(middle, transport_.bulk_viscosity),
                         hoop_strain(middle), divergence);
  }

 private:
  /// The ghost cells are mirror images. This gives them 2 U_wall - U along the wall as well.
  SHOCKMIX_INLINE void stick_to_wall(int axis, int side) {
    const auto touches = cells_.metric(axis).touches_wall(side);
    SHOCKMIX_UNROLL
    for (int n = 0; n < Cells::size; ++n) {
      if (!Cells::is_read(n) || Cells::layer(n, axis) != 2 * side - 1) continue;
      for (int d = 0; d < dim; ++d) {
        if (d != axis) u_[n][d] = select(touches, V(2 * transport_.walls[axis][side].velocity[d]) - u_[n][d], u_[n][d]);
      }
    }
  }

  SHOCKMIX_INLINE V in_cell(int n, const PerMaterial& coefficient) const {
    return Diffusivities::weighted(Model::fractions(cells_.state(n)), coefficient);
  }
  SHOCKMIX_INLINE V at_face(int low, int high, const PerMaterial& coefficient) const {
    if constexpr (Model::n_materials == 1) return V(coefficient[0]);
    else return harmonic_mean(in_cell(low, coefficient), in_cell(high, coefficient));
  }

  /// Returns the change of the velocity's component d over two cells along an axis.
  SHOCKMIX_INLINE V difference(int n, int axis, int d) const {
    return u_[n + Cells::step(axis)][d] - u_[n - Cells::step(axis)][d];
  }
  SHOCKMIX_INLINE V hoop_strain(int n) const {
    return u_[n][radius] / cells_.metric(radius).moved(Cells::layer(n, radius)).center();
  }
  SHOCKMIX_INLINE static V normal_stress(V mu, V zeta, V strain, V divergence) {
    return fma(mu + mu, strain, fma(V(-2.0 / 3), mu, zeta) * divergence);
  }

  /// Returns tau.n at the face between two cells.
  SHOCKMIX_INLINE Vec<V, dim> stress(int axis, int low, int high) const {
    const auto tangential = [&](int along, int d) SHOCKMIX_LAMBDA_INLINE {
      return V(0.25) * cells_.per_length(along) * (difference(low, along, d) + difference(high, along, d));
    };
    const V mu = at_face(low, high, transport_.viscosity);
    const V zeta = sum(transport_.bulk_viscosity) > 0 ? at_face(low, high, transport_.bulk_viscosity) : V(0);
    Vec<V, dim> traction = cells_.per_length(axis) * (u_[high] - u_[low]);
    V divergence = traction[axis];
    SHOCKMIX_UNROLL
    for (int d = 0; d < dim; ++d) {
      if (d == axis) continue;
      divergence += tangential(d, d);
      traction[d] = mu * (traction[d] + tangential(d, axis));
    }
    if (const Metric<V> radial = cells_.metric(radius); dim < 3 && SHOCKMIX_UNLIKELY(radial.is_radial()))
      divergence = fma(V(0.5 * radial.hoops()), hoop_strain(low) + hoop_strain(high), divergence);
    traction[axis] = normal_stress(mu, zeta, traction[axis], divergence);
    return traction;
  }

  const Cells& cells_;
  const Transport& transport_;
  Vec<Vec<V, dim>, Cells::size> u_;
};

}  // namespace shockmix
