// The fluid-mixture models of Shyue (1999, 2001) both consist of the Euler equations, a few terms z of the equation of
// state that are carried as unknowns, and advected volume fractions. The closure is linear in the terms:
//
//     rho e = g(z) p + offset(z).
//
// The first three terms change with compression; the others are only advected. A class of terms is built from
// Materials, and has these members.
//
// - `count` is the number of terms, and `g(z)` and `offset(z)` give the closure.
// - `coefficients(materials, rho, z, fractions)` returns the three values of a cell of which Roe's average is taken.
// - `slopes(coefficients, rho, rho_after, g)` returns the first three terms' change per change of density.
// - `of(eos, rho)` returns the terms of a pure material.
// - `reset(materials, rho, z, fractions)` returns the terms that a cell is to have after an update.
// - `thermal_energy(rho, p, z)` returns e - e_ref, for the output.
#pragma once

#include "shockmix/models/materials.hpp"
#include "shockmix/models/slip_fix.hpp"

namespace shockmix {

/// The state is q = (rho, rho u, ..., rho E, the terms, all fractions but the last), and a slip fix appends a kinetic
/// energy. model.hpp explains the members that every model has.
template <class V, int Dim, int N, template <class, int> class TermsOf, SlipFix Slip = SlipFix::none> class Mixture {
 public:
  using Value = V;
  using Physics = TermsOf<V, N>;
  template <class W> using With = Mixture<W, Dim, N, TermsOf, Slip>;
  static constexpr bool slips = Slip != SlipFix::none;
  static constexpr int dim = Dim, n_materials = N, n_masses = 1;
  static constexpr bool has_partial_densities = false, all_linear = false;
  static constexpr int axes = Slip == SlipFix::tangential ? 1 : Dim;  // That fix is for flows that vary only in x.
  static constexpr int momentum = 1, energy = momentum + Dim, term = energy + 1, fraction = term + Physics::count;
  static constexpr int kinetic = fraction + N - 1, n_vars = kinetic + (slips ? 1 : 0);
  using State = Vec<V, n_vars>;
  using Velocity = Vec<V, Dim>;
  /// An acoustic wave changes nothing past the third term, unless it carries kinetic energy.
  using Acoustic = Vec<V, slips ? n_vars : term + 3>;

  struct CellState {
    State q;
    Velocity velocity;
    V p, root, H;  ///< pressure, sqrt(rho) and total enthalpy per mass
    Vec<V, 3> coefficients;
  };
  using Cell = CellWithC2<V, CellState>;
  using WaveCell = CellWithC<V, CellState>;

  /// The kinetic energy of a slip fix is carried along as the fractions are, and counts as one of them.
  SHOCKMIX_INLINE static constexpr Variable kind(int k) {
    if (k < energy) return k < momentum ? Variable::mass : Variable::momentum;
    return k == energy ? Variable::energy : k < fraction ? Variable::eos_term : Variable::fraction;
  }

  explicit Mixture(const Materials& materials) : materials_(materials), physics_(materials) {}

  template <int M> SHOCKMIX_INLINE static V density(const Vec<V, M>& q) { return q[0]; }
  template <int M> SHOCKMIX_INLINE static auto terms(const Vec<V, M>& q) {
    return make_vec<Physics::count>([&](int j) { return term + j < M ? q[term + j] : V(0); });
  }
  SHOCKMIX_INLINE static Velocity momenta(const State& q) {
    return make_vec<Dim>([&](int d) { return q[momentum + d]; });
  }

  /// With k the kinetic energy per mass, and a prime for the change with density along a sound wave,
  ///
  ///     p = (rho E - rho k - offset)/g,    H = (rho E + p)/rho,    c^2 = (H - k - p g' - offset')/g.
  ///
  /// One division gives both 1/rho and 1/g. The sound speed that Shyue (2001) prints after Eq. (18) lacks p g'.
  SHOCKMIX_INLINE Cell cons_to_prim(const State& q) const {
    Cell cell;
    const auto z = terms(q);
    const V rho = q[0], g = Physics::g(z), per_rho_g = V(1) / (rho * g);
    const V volume = per_rho_g * g, per_g = per_rho_g * rho;
    cell.q = q;
    cell.velocity = volume * momenta(q);
    const V rho_k = kinetic_energy(q, cell.velocity);
    cell.p = (q[energy] - rho_k - Physics::offset(z)) * per_g;
    cell.H = (q[energy] + cell.p) * volume;
    cell.root = sqrt(rho);
    cell.coefficients = physics_.coefficients(materials_, rho, z, fractions(q));
    const V c_squared = (cell.H - rho_k * volume - eos_energy(cell.p, slopes(cell, rho))) * per_g;
    cell.c2 = select(min(rho, g) > V(0), c_squared, V(0));
    return cell;
  }

  SHOCKMIX_INLINE State relax(State q) const {
    const auto z = physics_.reset(materials_, q[0], terms(q), fractions(q));
    for (int j = 0; j < Physics::count; ++j) q[term + j] = z[j];
    return q;
  }

  SHOCKMIX_INLINE static V energy_per_pressure(const CellState& cell) { return Physics::g(terms(cell.q)); }

  SHOCKMIX_INLINE static State dilatation(const CellState& cell) {
    State loss = resized<n_vars>(along(cell, V(1), slopes(cell, cell.q[0])));
    loss[energy] += cell.p;
    return loss;
  }

  SHOCKMIX_INLINE static State nonconservative(const CellState& cell) {
    const State loss = dilatation(cell);
    return make_vec<n_vars>([&](int k) { return k <= energy ? V(0) : cell.q[k] - loss[k]; });
  }

  SHOCKMIX_INLINE static Integrands<V, 1, N, Dim> integrands(const CellState& cell) {
    return {{cell.q[0]}, fractions(cell.q), momenta(cell.q), cell.q[energy]};
  }

  /// Returns the volume-weighted mean of the pure states. A mean of gamma or other constants would lose the pressure.
  SHOCKMIX_INLINE State prim_to_cons(const Primitive& w) const {
    State q = filled<n_vars>(V(0));
    q[0] = w.density();
    for (int k = 0; k < N; ++k) {
      if (k + 1 < N) q[fraction + k] = w.fraction[k];
      if (!(w.fraction[k] > 0)) continue;
      const auto z = Physics::of(materials_.eos[k], w.mass[k] / w.fraction[k]);
      for (int j = 0; j < Physics::count; ++j) q[term + j] += w.fraction[k] * z[j];
    }
    const Velocity u = resized<Dim>(w.velocity);
    for (int d = 0; d < Dim; ++d) q[momentum + d] = q[0] * u[d];
    if constexpr (slips) q[kinetic] = q[0] * (Slip == SlipFix::total ? dot(u, u) : u[1] * u[1]) / 2;
    q[energy] = Physics::g(terms(q)) * w.pressure + Physics::offset(terms(q)) + kinetic_energy(q, u);
    return q;
  }

  SHOCKMIX_INLINE OutputCell sample(const CellState& cell) const {
    OutputCell s = equally_compressed(materials_, cell.q[0], resized<max_materials>(fractions(cell.q)));
    s.thermal_energy = Physics::thermal_energy(cell.q[0], cell.p, terms(cell.q));
    return s;
  }

  // The Riemann solvers ask for the members below: see riemann/waves/star_waves.hpp and roe.hpp.

  /// Returns the change of rho e at constant pressure p that goes with a change of the terms.
  template <int M> SHOCKMIX_INLINE static V eos_energy(V p, const Vec<V, M>& change) {
    const auto z = resized<Physics::count>(change);
    return fma(p, Physics::g(z), Physics::offset(z));
  }

  /// The tangential momenta grow as the density does, and the first three terms along their slopes.
  SHOCKMIX_INLINE static Acoustic compress(const CellState& cell, V strain, V du) {
    const V rho_after = fma(strain, cell.q[0], cell.q[0]);
    Acoustic jump = along(cell, strain, slopes(cell, rho_after));
    if constexpr (Slip == SlipFix::total) jump[kinetic] += rho_after * du * fma(V(0.5), du, cell.velocity[0]);
    return jump;
  }

  /// The contact's strengths are the density, each shear, each term, each fraction and any kinetic energy. Each leaves
  /// pressure and normal velocity alone. They come in the state's order, without the normal momentum and the energy.
  using Contact = Vec<V, n_vars - 2>;
  SHOCKMIX_INLINE static constexpr int strength(int variable) { return variable - (variable > energy ? 2 : 1); }

  /// Returns the strengths in a jump across a contact that moves with `u`. A shear's is d(rho v) - v d rho.
  SHOCKMIX_INLINE static Contact split_contact(const State& jump, const Velocity& u) {
    Contact parts;
    parts[0] = jump[0];
    for (int d = 1; d < Dim; ++d) parts[d] = fma(-u[d], jump[0], jump[momentum + d]);
    for (int k = term; k < n_vars; ++k) parts[strength(k)] = jump[k];
    if constexpr (Slip == SlipFix::total) parts[strength(kinetic)] -= V(0.5) * u[0] * u[0] * jump[0];
    return parts;
  }

  /// Returns the jump that has these strengths, at the velocity u and the pressure p.
  SHOCKMIX_INLINE static State rebuild_contact(const Contact& parts, const Velocity& u, V p) {
    State jump;
    jump[0] = parts[0];
    jump[momentum] = u[0] * parts[0];
    for (int d = 1; d < Dim; ++d) jump[momentum + d] = fma(u[d], parts[0], parts[d]);
    for (int k = term; k < n_vars; ++k) jump[k] = parts[strength(k)];
    if constexpr (Slip == SlipFix::total) jump[kinetic] += V(0.5) * u[0] * u[0] * parts[0];
    jump[energy] = V(0);
    jump[energy] = eos_energy(p, terms(jump)) + kinetic_change(jump, u);
    return jump;
  }

  /// Returns the change of kinetic energy in a small change of state d. With no slip fix it is
  /// u . d(rho u) - |u|^2 d rho/2.
  SHOCKMIX_INLINE static V kinetic_change(const State& d, const Velocity& u) {
    if constexpr (Slip == SlipFix::total) return d[kinetic];
    else if constexpr (slips) return fma(u[0], fma(V(-0.5) * u[0], d[0], d[momentum]), d[kinetic]);
    else return fma(V(-0.5) * dot(u, u), d[0], dot(u, momenta(d)));
  }

  SHOCKMIX_INLINE static V kinetic_energy(const State& q, const Velocity& u) {
    if constexpr (Slip == SlipFix::total) return q[kinetic];
    else if constexpr (slips) return fma(V(0.5) * u[0], q[momentum], q[kinetic]);
    else return V(0.5) * dot(u, momenta(q));
  }

  static constexpr bool carries_normal_kinetic_energy = Slip == SlipFix::total;

 private:
  SHOCKMIX_INLINE static Vec<V, N> fractions(const State& q) { return with_remainder<N>(q, fraction); }

  SHOCKMIX_INLINE static Vec<V, 3> slopes(const CellState& cell, V rho_after) {
    return Physics::slopes(cell.coefficients, cell.q[0], rho_after, Physics::g(terms(cell.q)));
  }

  SHOCKMIX_INLINE static Acoustic along(const CellState& cell, V strain, const Vec<V, 3>& slope) {
    Acoustic jump = filled<Acoustic::size>(V(0));
    for (int k = 0; k < term; ++k) jump[k] = strain * cell.q[k];
    for (int j = 0; j < 3; ++j) jump[term + j] = jump[0] * slope[j];
    if constexpr (slips) jump[kinetic] = strain * cell.q[kinetic];
    return jump;
  }

  Materials materials_;
  Physics physics_;
};

}  // namespace shockmix
