// These tests apply the contracts to every model, solver and flux, and show the least that a new model must have.
#include <gtest/gtest.h>

#include "shockmix/core/pack.hpp"
#include "shockmix/models/five_equation.hpp"
#include "shockmix/models/mie_gruneisen_terms.hpp"
#include "shockmix/models/mixture.hpp"
#include "shockmix/models/model.hpp"
#include "shockmix/models/single_density.hpp"
#include "shockmix/models/van_der_waals_terms.hpp"
#include "shockmix/riemann/fluxes/catalogue.hpp"
#include "shockmix/riemann/waves/hllc.hpp"
#include "shockmix/riemann/waves/roe.hpp"
#include "shockmix/riemann/waves/two_shock.hpp"

namespace shockmix {
namespace {

/// This is the smallest complete model for the Runge-Kutta method: the Euler equations of one ideal gas, with
///
///     q = (rho, rho u, ..., rho E),    rho E = G p + rho |u|^2/2,    G = 1/(gamma - 1).
///
/// models/model.hpp explains each member.
template <class V, int Dim> class IdealGas {
 public:
  // Every method asks for the members of this first part.

  using Value = V;
  template <class W> using With = IdealGas<W, Dim>;
  static constexpr int dim = Dim, axes = Dim, n_materials = 1, n_masses = 1;
  static constexpr int momentum = 1, energy = momentum + Dim, n_vars = energy + 1;
  using State = Vec<V, n_vars>;

  struct CellState {
    State q;
    Vec<V, Dim> velocity;
    V p;
  };
  using Cell = CellWithC2<V, CellState>;
  using WaveCell = CellWithC<V, CellState>;

  /// The case's one material must be an ideal gas, which is a van der Waals gas with a = b = B = 0.
  explicit IdealGas(const Materials& materials) : G_(materials.eos[0].as<VanDerWaals>()->G) {}

  SHOCKMIX_INLINE static constexpr Variable kind(int k) {
    return k < momentum ? Variable::mass : k < energy ? Variable::momentum : Variable::energy;
  }

  SHOCKMIX_INLINE static V density(const State& q) { return q[0]; }

  SHOCKMIX_INLINE Cell cons_to_prim(const State& q) const {
    const auto u = (V(1) / q[0]) * momenta(q);
    const V p = (q[energy] - V(0.5) * dot(u, momenta(q))) / V(G_);
    return {{q, u, p}, squared_sound_speed(q[0], p)};
  }

  SHOCKMIX_INLINE State prim_to_cons(const Primitive& given) const {
    State w;
    w[0] = V(given.density());
    for (int d = 0; d < Dim; ++d) w[momentum + d] = V(given.velocity[d]);
    w[energy] = V(given.pressure);
    return prim_to_cell(w).q;
  }

  SHOCKMIX_INLINE OutputCell sample(const CellState& cell) const {
    OutputCell output;
    output.fraction[0] = 1;
    output.mass[0] = cell.q[0];
    output.thermal_energy = G_ * cell.p / cell.q[0];
    return output;
  }

  /// Nothing is imposed after an update, and every variable is conserved.
  SHOCKMIX_INLINE static State relax(const State& q) { return q; }
  SHOCKMIX_INLINE static State nonconservative(const CellState&) { return filled<n_vars>(V(0)); }

  SHOCKMIX_INLINE V energy_per_pressure(const CellState&) const { return V(G_); }

  SHOCKMIX_INLINE static Integrands<V, n_masses, n_materials, Dim> integrands(const CellState& cell) {
    return {{cell.q[0]}, {V(1)}, momenta(cell.q), cell.q[energy]};
  }

  // The Runge-Kutta method asks for these. The state holds no fraction, and its density is its one partial density.

  static constexpr int fraction = n_vars;
  static constexpr bool has_partial_densities = true, all_linear = true;
  SHOCKMIX_INLINE static constexpr bool advects_fractions() { return false; }

  /// Returns w = (rho, u, ..., p).
  SHOCKMIX_INLINE static State primitives(const CellState& cell) { return primitive_layout<momentum>(cell); }

  SHOCKMIX_INLINE Cell prim_to_cell(const State& w) const {
    const V rho = w[0], p = w[energy];
    const auto u = make_vec<Dim>([&](int d) { return w[momentum + d]; });
    State q;
    q[0] = rho;
    for (int d = 0; d < Dim; ++d) q[momentum + d] = rho * u[d];
    q[energy] = V(G_) * p + V(0.5) * rho * dot(u, u);
    return {{q, u, p}, squared_sound_speed(rho, p)};
  }

  // Rusanov's flux needs no more. The kernels also compile HLLC's for a model with partial densities, which asks for
  // these two.

  using Acoustic = State;
  SHOCKMIX_INLINE static Acoustic compress(const CellState& cell, V strain, V /*du*/) { return strain * cell.q; }

 private:
  SHOCKMIX_INLINE static Vec<V, Dim> momenta(const State& q) {
    return make_vec<Dim>([&](int d) { return q[momentum + d]; });
  }

  /// Returns gamma p/rho. A state with rho <= 0 gets zero, so that two wrong signs cannot make it admissible.
  SHOCKMIX_INLINE V squared_sound_speed(V rho, V p) const { return select(rho > V(0), V(1 + 1 / G_) * p / rho, V(0)); }

  double G_;
};

using Gas = IdealGas<double, 1>;
static_assert(check_runge_kutta_model<Gas>());
static_assert(check_flux<Rusanov, Gas>());

Gas gas_with_gamma(double gamma) {
  Materials materials;
  materials.count = 1;
  materials.eos[0] = VanDerWaals::with(gamma, 0, 0, 0);
  return Gas(materials);
}

TEST(NewModel, GivesRusanovsFluxForSodsProblem) {
  const Gas gas = gas_with_gamma(1.4);
  const Gas::Cell left = gas.cons_to_prim({1, 0, 2.5}), right = gas.cons_to_prim({0.125, 0, 0.25});  // p = 1 and 0.1
  const Gas::State flux = Fluxes::flux(Fluxes::number_for<Gas>("rusanov"), gas, left, right).flux;

  // The flux is (F_L + F_R)/2 - c (q_R - q_L)/2, where the fastest wave is the left state's sound.
  const double c = std::sqrt(1.4), round_off = 1e-14;
  EXPECT_NEAR(flux[0], c * (1 - 0.125) / 2, round_off);
  EXPECT_NEAR(flux[Gas::momentum], (1 + 0.1) / 2, round_off);
  EXPECT_NEAR(flux[Gas::energy], c * (2.5 - 0.25) / 2, round_off);
}

TEST(NewModel, RecoversItsPrimitivesAndKnowsABadState) {
  const Gas gas = gas_with_gamma(1.4);
  const Gas::State w = {2, -3, 5}, found = Gas::primitives(gas.cons_to_prim(gas.prim_to_cell(w).q));
  for (int k = 0; k < Gas::n_vars; ++k) EXPECT_NEAR(found[k], w[k], 1e-14);
  EXPECT_TRUE(admissible(gas.prim_to_cell(w)));
  EXPECT_FALSE(admissible(gas.prim_to_cell({2, -3, -5})));
  EXPECT_FALSE(admissible(gas.prim_to_cell({-2, -3, -5})));
}

// The rest of this file checks the models and the solvers that the program has.

template <class Model, class... All> constexpr bool check_fluxes(FluxList<All...>) {
  return fluxes_are_checked<Model, All...>;
}

template <class Model> constexpr bool check_five_equation() {
  return check_wave_solver<Hllc<Model>, Model>() && Hllc<Model>::takes_pressure_jump && check_fluxes<Model>(Fluxes());
}

template <template <class> class Other, class Model> constexpr bool check_mixture() {
  return check_wave_solver<Roe<Model>, Model>() && check_wave_solver<Other<Model>, Model>() &&
         !Roe<Model>::takes_pressure_jump && !Other<Model>::takes_pressure_jump;
}

template <class V, int Dim> constexpr bool check_every_model() {
  static_assert(check_fluxes<IdealGas<V, Dim>>(Fluxes()));
  static_assert(check_fluxes<SingleDensity<V, Dim, 2>>(Fluxes()));
  static_assert(check_five_equation<FiveEquation<V, Dim, LinearClosure<V, 1>>>());
  static_assert(check_five_equation<FiveEquation<V, Dim, LinearClosure<V, 2>>>());
  static_assert(check_five_equation<FiveEquation<V, Dim, GeneralClosure<V, 4>>>());
  static_assert(check_mixture<TwoShock, Mixture<V, Dim, 4, VanDerWaalsTerms>>());
  static_assert(check_mixture<MixtureHllc, Mixture<V, Dim, 2, MieGruneisenTerms>>());
  return true;
}

static_assert(check_every_model<double, 1>() && check_every_model<double, 3>() && check_every_model<Pack<double>, 2>());
static_assert(check_five_equation<FiveEquation<float, 2, LinearClosure<float, 2>>>());
static_assert(check_mixture<TwoShock, Mixture<double, 2, 4, VanDerWaalsTerms, SlipFix::tangential>>());
static_assert(check_mixture<TwoShock, Mixture<double, 2, 4, VanDerWaalsTerms, SlipFix::total>>());

TEST(FluxList, RefusesAFluxThatIsNotCompiledForTheModel) {
  using OneDensity = SingleDensity<double, 1, 2>;
  EXPECT_EQ(Fluxes::number_for<OneDensity>("roe"), Fluxes::number_of("roe"));
  EXPECT_EQ(Fluxes::number_for<Gas>("hllc"), Fluxes::number_of("hllc"));
  EXPECT_THROW(Fluxes::number_for<OneDensity>("hllc"), std::logic_error);
  EXPECT_THROW(Fluxes::number_for<Gas>("roe"), std::logic_error);
  EXPECT_THROW(Fluxes::number_for<Gas>("no-such-flux"), std::logic_error);
}

}  // namespace
}  // namespace shockmix
