// The fluid-mixture models of Shyue (1999, 2001). Both are the Euler equations, a few terms z of the equation of
// state that are carried as unknowns, and advected volume fractions. The closure is linear in the terms:
//
//     rho e = g(z) p + offset(z).
//
// The first three terms change with compression; the others are only advected. A class of terms gives
//
//     count, g(z), offset(z)
//     Vec3 coefficients(medium, rho, z, fractions)     what a Roe average is taken of
//     Vec3 slopes(coefficients, rho, rho_after, g)     the first three terms' change per change of density
//     Terms of(eos, rho), reset(medium, rho, z, fractions), thermal_energy(rho, p, z)
#pragma once

#include "shockmix/models/materials.hpp"
#include "shockmix/models/slip_fix.hpp"

namespace shockmix {

/// q = (rho, rho u, ..., rho E, terms, fractions but the last, [kinetic energy])
template <class V, int Dim, int N, template <class, int> class TermsOf, SlipFix Slip = SlipFix::none> class Mixture {
 public:
  using Value = V;
  using Physics = TermsOf<V, N>;
  template <class W> using With = Mixture<W, Dim, N, TermsOf, Slip>;
  static constexpr bool slips = Slip != SlipFix::none;
  static constexpr int dim = Dim, n_materials = N, n_masses = 1;
  static constexpr int axes = Slip == SlipFix::tangential ? 1 : Dim;  // that fix is for flows that vary only in x
  static constexpr int momentum = 1, energy = momentum + Dim, term = energy + 1, fraction = term + Physics::count;
  static constexpr int kinetic = fraction + N - 1, n_vars = kinetic + (slips ? 1 : 0);
  using State = Vec<V, n_vars>;
  using Velocity = Vec<V, Dim>;
  /// An acoustic wave changes nothing past the third term, unless it carries kinetic energy.
  using Acoustic = Vec<V, slips ? n_vars : term + 3>;

  struct CellState {
    State q;
    Velocity velocity;
    V p, root, H;  ///< root is sqrt(rho)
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

  SHOCKMIX_INLINE Cell cons_to_prim(const State& q) const {
    Cell cell;
    const auto z = terms(q);
    const V rho = q[0], g = Physics::g(z), both = V(1) / (rho * g), volume = both * g, per_g = both * rho;
    cell.q = q;
    cell.velocity = volume * momenta(q);
    const V moving = kinetic_energy(q, cell.velocity);
    cell.p = (q[energy] - moving - Physics::offset(z)) * per_g;
    cell.H = (q[energy] + cell.p) * volume;
    cell.root = sqrt(rho);
    cell.coefficients = physics_.coefficients(materials_, rho, z, fractions(q));
    const V c_squared = (cell.H - moving * volume - eos_energy(cell.p, slopes(cell, rho))) * per_g;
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

  /// The volume-weighted mean of the pure states. Averaging gamma or the other constants would not keep the pressure.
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

  // What the solvers need.

  /// The change of rho e at constant pressure p that goes with a change of the terms.
  template <int M> SHOCKMIX_INLINE static V eos_energy(V p, const Vec<V, M>& change) {
    const auto z = resized<Physics::count>(change);
    return fma(p, Physics::g(z), Physics::offset(z));
  }

  /// The jump in a cell's state, normal momentum and energy apart, when its density grows by the factor 1 + `strain`
  /// and its normal velocity by `du`.
  SHOCKMIX_INLINE static Acoustic compress(const CellState& cell, V strain, V du) {
    const V rho_after = fma(strain, cell.q[0], cell.q[0]);
    Acoustic jump = along(cell, strain, slopes(cell, rho_after));
    if constexpr (Slip == SlipFix::total) jump[kinetic] += rho_after * du * fma(V(0.5), du, cell.velocity[0]);
    return jump;
  }

  /// The contact's strengths, each of which leaves pressure and normal velocity alone: density, each shear, each
  /// term, each fraction and any kinetic energy. They sit where the state has them, so momentum and energy are gaps.
  using Contact = Vec<V, n_vars - 2>;
  SHOCKMIX_INLINE static constexpr int strength(int variable) { return variable - (variable > energy ? 2 : 1); }

  /// For a contact that moves with `u`.
  SHOCKMIX_INLINE static Contact split_contact(const State& jump, const Velocity& u) {
    Contact parts;
    parts[0] = jump[0];
    for (int d = 1; d < Dim; ++d) parts[d] = fma(-u[d], jump[0], jump[momentum + d]);
    for (int k = term; k < n_vars; ++k) parts[strength(k)] = jump[k];
    if constexpr (Slip == SlipFix::total) parts[strength(kinetic)] -= V(0.5) * u[0] * u[0] * jump[0];
    return parts;
  }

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

  /// The change of kinetic energy in a small change of state, at velocity u.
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
