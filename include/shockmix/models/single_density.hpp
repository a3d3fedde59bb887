#pragma once

#include "shockmix/models/materials.hpp"

namespace shockmix {

/// The two models of Kolluru et al.: q = (rho, rho u, ..., rho E, shares but the last), with rho e = G p + P.
/// The gamma model transports G = 1/(gamma - 1) and P = gamma p_inf G. Both are linear in the materials' shares, so
/// transporting the shares is the same, and also tells which material is where.
template <class V, int Dim, int N> class SingleDensity {
 public:
  using Value = V;
  template <class W> using With = SingleDensity<W, Dim, N>;
  static constexpr int dim = Dim, axes = Dim, n_materials = N, n_masses = N;
  static constexpr int momentum = 1, energy = momentum + Dim, fraction = energy + 1, n_vars = fraction + N - 1;
  static constexpr bool has_partial_densities = false, all_linear = true;
  using State = Vec<V, n_vars>;
  using Shares = Vec<V, N>;

  struct CellState {
    State q;
    Vec<V, Dim> velocity;
    V p;
    Shares shares;
  };
  using Cell = CellWithC2<V, CellState>;
  using WaveCell = CellWithC<V, CellState>;

  SHOCKMIX_INLINE static constexpr Variable kind(int k) {
    if (k < energy) return k < momentum ? Variable::mass : Variable::momentum;
    return k == energy ? Variable::energy : Variable::fraction;
  }

  explicit SingleDensity(const Materials& materials) : materials_(materials), mixing_(materials.mixing) {
    for (int k = 0; k < N; ++k) {
      const VanDerWaals& gas = *materials.eos[k].as<VanDerWaals>();
      const double cv = materials.cv[k < materials.count ? k : 0];
      G_[k] = mixing_ == Mixing::mass_fraction ? cv : gas.G;
      R_[k] = cv / gas.G;
      P_[k] = (1 + gas.G) * gas.B;
    }
  }

  SHOCKMIX_INLINE bool advects_fractions() const { return mixing_ == Mixing::gamma_advected; }
  template <int M> SHOCKMIX_INLINE static V density(const Vec<V, M>& q) { return q[0]; }

  SHOCKMIX_INLINE V G(const Shares& shares) const {
    return mixing_ == Mixing::mass_fraction ? mean(G_, shares) / mean(R_, shares) : mean(G_, shares);
  }

  SHOCKMIX_INLINE Cell cons_to_prim(const State& q) const {
    Cell cell;
    const V volume = V(1) / q[0];
    const auto rho_u = make_vec<Dim>([&](int d) { return q[momentum + d]; });
    cell.q = q;
    cell.velocity = volume * rho_u;
    cell.shares = with_remainder<N>((advects_fractions() ? V(1) : volume) * q, fraction);
    const V g = G(cell.shares), P = mean(P_, cell.shares), per_g = V(1) / g;
    cell.p = fma(V(-0.5), dot(rho_u, cell.velocity), q[energy] - P) * per_g;
    cell.c2 = select(min(q[0], g) > V(0), fma(cell.p + P, per_g, cell.p) * volume, V(0));
    return cell;
  }

  /// Laid out as the state, with velocity, pressure and shares for momentum, energy and what carries them.
  SHOCKMIX_INLINE static State primitives(const CellState& cell) {
    State w = primitive_layout<momentum>(cell);
    for (int k = 0; k + 1 < N; ++k) w[fraction + k] = cell.shares[k];
    return w;
  }

  /// The cell, as cons_to_prim() would give it, that has these primitives.
  SHOCKMIX_INLINE Cell prim_to_cell(const State& w) const {
    Cell cell;
    cell.shares = with_remainder<N>(w, fraction);
    if constexpr (N > 2) {  // shares that were limited one by one may add up to more than 1
      cell.shares[N - 1] = max(cell.shares[N - 1], V(0));
      cell.shares = (V(1) / dot(cell.shares, filled<N>(V(1)))) * cell.shares;
    }
    const V rho = w[0], g = G(cell.shares), P = mean(P_, cell.shares);
    cell.velocity = make_vec<Dim>([&](int d) { return w[momentum + d]; });
    cell.p = w[energy];
    cell.q[0] = rho;
    for (int d = 0; d < Dim; ++d) cell.q[momentum + d] = rho * cell.velocity[d];
    cell.q[energy] = fma(V(0.5) * rho, dot(cell.velocity, cell.velocity), fma(g, cell.p, P));
    for (int k = 0; k + 1 < N; ++k) cell.q[fraction + k] = (advects_fractions() ? V(1) : rho) * cell.shares[k];
    cell.c2 = select(min(rho, g) > V(0), fma(g, cell.p, cell.p + P) / (g * rho), V(0));
    return cell;
  }

  SHOCKMIX_INLINE static State relax(const State& q) { return q; }
  SHOCKMIX_INLINE V energy_per_pressure(const CellState& cell) const { return G(cell.shares); }

  SHOCKMIX_INLINE State nonconservative(const CellState& cell) const {
    return make_vec<n_vars>([&](int k) { return k >= fraction && advects_fractions() ? cell.q[k] : V(0); });
  }

  SHOCKMIX_INLINE Integrands<V, N, N, Dim> integrands(const CellState& cell) const {
    return {cell.q[0] * cell.shares, volume_fractions(cell.shares),
            make_vec<Dim>([&](int d) { return cell.q[momentum + d]; }), cell.q[energy]};
  }

  SHOCKMIX_INLINE State prim_to_cons(const Primitive& given) const {
    State w;
    w[0] = given.density();
    for (int d = 0; d < Dim; ++d) w[momentum + d] = given.velocity[d];
    w[energy] = given.pressure;
    for (int k = 0; k + 1 < N; ++k) w[fraction + k] = advects_fractions() ? given.fraction[k] : given.mass[k] / w[0];
    return prim_to_cell(w).q;
  }

  SHOCKMIX_INLINE OutputCell sample(const CellState& cell) const {
    const V rho = cell.q[0], g = G(cell.shares);
    OutputCell s = equally_compressed(materials_, rho, resized<max_materials>(volume_fractions(cell.shares)));
    if (!advects_fractions()) s.mass = resized<max_materials>(rho * cell.shares);
    s.thermal_energy = g * (cell.p + mean(P_, cell.shares) / (1 + g)) / rho;
    return s;
  }

 private:
  SHOCKMIX_INLINE static V mean(const Vec<double, N>& values, const Shares& shares) {
    return dot(make_vec<N>([&](int k) { return V(values[k]); }), shares);
  }

  /// Gases at one temperature share the volume by their moles.
  SHOCKMIX_INLINE Shares volume_fractions(const Shares& shares) const {
    if (mixing_ != Mixing::mass_fraction) return shares;
    return (V(1) / mean(R_, shares)) * make_vec<N>([&](int k) { return V(R_[k]) * shares[k]; });
  }

  Materials materials_;
  Mixing mixing_;
  Vec<double, N> G_, R_, P_;  // G_ holds cv in the mass-fraction model
};

}  // namespace shockmix
