#pragma once

#include "shockmix/models/materials.hpp"

namespace shockmix {

/// These are the two models of Kolluru et al., with q = (rho, rho u, ..., rho E, all fractions but the last) and
///
///     rho e = G p + P,    rho c^2 = ((G + 1) p + P)/G,    G = 1/(gamma - 1),    P = gamma p_inf G.
///
/// The paper's gamma model transports G and P. Both are linear in the materials' fractions, so transporting the
/// fractions is the same, and also tells which material is where. Mixing says whether they are volume fractions, which
/// the state holds as they are, or mass fractions, which it holds times rho. model.hpp explains the members that every
/// model has.
template <class V, int Dim, int N> class SingleDensity {
 public:
  using Value = V;
  template <class W> using With = SingleDensity<W, Dim, N>;
  static constexpr int dim = Dim, axes = Dim, n_materials = N, n_masses = N;
  static constexpr int momentum = 1, energy = momentum + Dim, fraction = energy + 1, n_vars = fraction + N - 1;
  static constexpr bool has_partial_densities = false, all_linear = true;
  using State = Vec<V, n_vars>;
  using Fractions = Vec<V, N>;

  struct CellState {
    State q;
    Vec<V, Dim> velocity;
    V p;
    Fractions fractions;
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
      per_R_[k] = gas.G / cv;
      P_[k] = (1 + gas.G) * gas.B;
    }
  }

  SHOCKMIX_INLINE bool advects_fractions() const { return mixing_ == Mixing::gamma_advected; }
  template <int M> SHOCKMIX_INLINE static V density(const Vec<V, M>& q) { return q[0]; }

  /// Gases at one temperature have G = cv/R, where cv and the gas constant R are both means by mass.
  SHOCKMIX_INLINE V G(const Fractions& fractions) const {
    return mixing_ == Mixing::mass_fraction ? mean(G_, fractions) / mean(R_, fractions) : mean(G_, fractions);
  }

  SHOCKMIX_INLINE Cell cons_to_prim(const State& q) const {
    Cell cell;
    const V volume = V(1) / q[0];
    const auto rho_u = make_vec<Dim>([&](int d) { return q[momentum + d]; });
    cell.q = q;
    cell.velocity = volume * rho_u;
    cell.fractions = with_remainder<N>((advects_fractions() ? V(1) : volume) * q, fraction);
    const V g = G(cell.fractions), P = mean(P_, cell.fractions), per_g = V(1) / g;
    cell.p = fma(V(-0.5), dot(rho_u, cell.velocity), q[energy] - P) * per_g;
    cell.c2 = select(min(q[0], g) > V(0), fma(cell.p + P, per_g, cell.p) * volume, V(0));
    return cell;
  }

  /// The primitives hold the fractions themselves, even where the state holds them times rho. Gases at one temperature
  /// have rho R and their mole fractions instead, as limiting rho and the mass fractions would not keep that
  /// temperature.
  SHOCKMIX_INLINE State primitives(const CellState& cell) const {
    return with_composition(primitive_layout<momentum>(cell), cell.fractions);
  }

  SHOCKMIX_INLINE Cell prim_to_cell(const State& w) const {
    Cell cell;
    cell.fractions = with_remainder<N>(w, fraction);
    if constexpr (N > 2) {  // Fractions that were limited one by one may add up to more than 1.
      cell.fractions[N - 1] = max(cell.fractions[N - 1], V(0));
      cell.fractions = (V(1) / sum(cell.fractions)) * cell.fractions;
    }
    V rho = w[0];
    if (mixing_ == Mixing::mass_fraction) {
      const Fractions masses = make_vec<N>([&](int k) { return cell.fractions[k] * V(per_R_[k]); });
      rho *= sum(masses);
      cell.fractions = (V(1) / sum(masses)) * masses;
    }
    const V g = G(cell.fractions), P = mean(P_, cell.fractions);
    cell.velocity = make_vec<Dim>([&](int d) { return w[momentum + d]; });
    cell.p = w[energy];
    cell.q[0] = rho;
    for (int d = 0; d < Dim; ++d) cell.q[momentum + d] = rho * cell.velocity[d];
    cell.q[energy] = fma(V(0.5) * rho, dot(cell.velocity, cell.velocity), fma(g, cell.p, P));
    for (int k = 0; k + 1 < N; ++k) cell.q[fraction + k] = (advects_fractions() ? V(1) : rho) * cell.fractions[k];
    cell.c2 = select(min(rho, g) > V(0), fma(g, cell.p, cell.p + P) / (g * rho), V(0));
    return cell;
  }

  SHOCKMIX_INLINE static State relax(const State& q) { return q; }
  SHOCKMIX_INLINE V energy_per_pressure(const CellState& cell) const { return G(cell.fractions); }

  SHOCKMIX_INLINE State nonconservative(const CellState& cell) const {
    return make_vec<n_vars>([&](int k) { return k >= fraction && advects_fractions() ? cell.q[k] : V(0); });
  }

  SHOCKMIX_INLINE Integrands<V, N, N, Dim> integrands(const CellState& cell) const {
    return {cell.q[0] * cell.fractions, volume_fractions(cell.fractions),
            make_vec<Dim>([&](int d) { return cell.q[momentum + d]; }), cell.q[energy]};
  }

  SHOCKMIX_INLINE State prim_to_cons(const Primitive& given) const {
    State w;
    w[0] = given.density();
    for (int d = 0; d < Dim; ++d) w[momentum + d] = given.velocity[d];
    w[energy] = given.pressure;
    const auto fractions =
        make_vec<N>([&](int k) { return advects_fractions() ? given.fraction[k] : given.mass[k] / w[0]; });
    return prim_to_cell(with_composition(w, fractions)).q;
  }

  SHOCKMIX_INLINE OutputCell sample(const CellState& cell) const {
    const V rho = cell.q[0], g = G(cell.fractions);
    OutputCell s = equally_compressed(materials_, rho, resized<max_materials>(volume_fractions(cell.fractions)));
    if (!advects_fractions()) s.mass = resized<max_materials>(rho * cell.fractions);
    s.thermal_energy = g * (cell.p + mean(P_, cell.fractions) / (1 + g)) / rho;
    return s;
  }

 private:
  /// Completes primitives that start with the density.
  SHOCKMIX_INLINE State with_composition(State w, Fractions fractions) const {
    if (mixing_ == Mixing::mass_fraction) {
      w[0] *= mean(R_, fractions);
      fractions = volume_fractions(fractions);
    }
    for (int k = 0; k + 1 < N; ++k) w[fraction + k] = fractions[k];
    return w;
  }

  SHOCKMIX_INLINE static V mean(const Vec<double, N>& values, const Fractions& fractions) {
    return dot(make_vec<N>([&](int k) { return V(values[k]); }), fractions);
  }

  /// Gases at one temperature fill the volume in proportion to their moles.
  SHOCKMIX_INLINE Fractions volume_fractions(const Fractions& fractions) const {
    if (mixing_ != Mixing::mass_fraction) return fractions;
    return (V(1) / mean(R_, fractions)) * make_vec<N>([&](int k) { return V(R_[k]) * fractions[k]; });
  }

  Materials materials_;
  Mixing mixing_;
  Vec<double, N> G_, R_, per_R_, P_;  // G_ holds cv in the mass-fraction model.
};

}  // namespace shockmix
