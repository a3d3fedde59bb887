#include "shockmix/models/five_equation.hpp"
#include "shockmix/models/mie_gruneisen_terms.hpp"
#include "shockmix/models/mixture.hpp"
#include "shockmix/models/van_der_waals_terms.hpp"
#include "shockmix/riemann/waves/hllc.hpp"
#include "shockmix/riemann/waves/roe.hpp"
#include "shockmix/riemann/waves/two_shock.hpp"
#include "support/materials.hpp"

namespace shockmix {
namespace {

template <template <class> class RiemannOf, class ModelType, int... N> struct Pair {
  using Model = ModelType;
  using Riemann = RiemannOf<Model>;
  static Words material_names() { return {test_materials[N].first...}; }
};

template <class T> class WaveSolver : public testing::Test {
 protected:
  using Model = typename T::Model;
  using Riemann = typename T::Riemann;
  using State = typename Model::State;
  using Cell = typename Model::WaveCell;
  static constexpr int u = Model::momentum, e = Model::energy;

  Primitive draw() { return random_state(dice, materials, names, int(dice.between(0, materials.count)), 2); }
  /// Two states close enough that their waves need no more than a linearisation.
  std::pair<Primitive, Primitive> draw_pair() {
    Primitive left = draw(), right = draw();
    left.pressure = max(left.pressure, right.pressure);
    right.pressure = left.pressure * dice.between(0.8, 1.2);
    right.velocity = fma(0.01, right.velocity, left.velocity);
    return {left, right};
  }
  Cell cell(const Primitive& w) const { return with_sound_speed(model.cons_to_prim(model.prim_to_cons(w))); }
  Fluctuations<State> fluctuations(const Primitive& left, const Primitive& right) const {
    return Riemann::fluctuations(model, Riemann::solve(model, cell(left), cell(right)), State{});
  }
  /// Of mass, normal and tangential momentum and energy.
  static Vec<double, 4> euler_part(const State& q) { return {Model::density(q), q[u], q[u + 1], q[e]}; }
  static Vec<double, 4> euler_flux(const Cell& c) {
    return fma(c.velocity[0], euler_part(c.q), Vec<double, 4>{0, c.p, 0, c.p * c.velocity[0]});
  }

  Words names = T::material_names();
  Materials materials = materials_of(names);
  Model model{materials};
  Dice dice;
};

using LinearHllc = Pair<Hllc, FiveEquation<double, 2, LinearClosure<double, 2>>, 1, 2>;
using GeneralHllc = Pair<Hllc, FiveEquation<double, 2, GeneralClosure<double, 4>>, 0, 3, 5, 6>;
using Pairs = testing::Types<LinearHllc, GeneralHllc, Pair<Roe, Mixture<double, 2, 2, VanDerWaalsTerms>, 1, 3>,
                             Pair<TwoShock, Mixture<double, 2, 4, VanDerWaalsTerms>, 0, 1, 2, 3>,
                             Pair<Roe, Mixture<double, 2, 2, MieGruneisenTerms>, 5, 6>,
                             Pair<MixtureHllc, Mixture<double, 2, 4, MieGruneisenTerms>, 0, 4, 5, 7>>;
TYPED_TEST_SUITE(WaveSolver, Pairs, );

TYPED_TEST(WaveSolver, RecoversThePrimitivesAndTheSoundSpeed) {
  for (int trial = 0; trial < 200; ++trial) {
    const Primitive w = this->draw();
    const double c = sound_speed(this->materials, w);
    EXPECT_NEAR(this->cell(w).p, w.pressure, 1e-13 * w.density() * c * c);
    EXPECT_NEAR(this->cell(w).c, c, 1e-12 * c);
  }
}

TYPED_TEST(WaveSolver, EqualStatesMakeNoWaves) {
  for (int trial = 0; trial < 200; ++trial) {
    const Primitive w = this->draw();
    const auto found = this->fluctuations(w, w);
    EXPECT_EQ(dot(found.minus, found.minus) + dot(found.plus, found.plus), 0);
  }
}

TYPED_TEST(WaveSolver, FluctuationsAddUpToTheJumpInFlux) {
  for (int trial = 0; trial < 500; ++trial) {
    const auto [left, right] = this->draw_pair();
    const auto l = this->cell(left), r = this->cell(right);
    const auto found = this->fluctuations(left, right);
    const auto error = this->euler_part(found.minus + found.plus) - (this->euler_flux(r) - this->euler_flux(l));
    const double speed = l.c + r.c + std::sqrt(dot(l.velocity, l.velocity)), rho = left.density() + right.density();
    const Vec<double, 4> scale = rho * speed * Vec<double, 4>{1, speed, speed, speed * speed};
    for (int k = 0; k < 4; ++k) EXPECT_NEAR(error[k], 0, 1e-12 * scale[k]) << k;
  }
}

TYPED_TEST(WaveSolver, MirroredDataGiveMirroredBits) {
  for (int trial = 0; trial < 500; ++trial) {
    auto [left, right] = this->draw_pair();
    auto expected = this->fluctuations(left, right).minus;
    expected[this->u] *= -1;
    left.velocity[0] *= -1;
    right.velocity[0] *= -1;
    const auto error = this->fluctuations(right, left).plus - expected;
    EXPECT_EQ(dot(error, error), 0);
  }
}

TYPED_TEST(WaveSolver, MovingInterfaceIsASingleWave) {
  for (int trial = 0; trial < 200; ++trial) {
    auto [left, right] = this->draw_pair();
    right.pressure = left.pressure;
    right.velocity = left.velocity;
    const auto l = this->cell(left), r = this->cell(right);
    const auto waves = TestFixture::Riemann::solve(this->model, l, r);
    EXPECT_NEAR(waves.speed[1], left.velocity[0], 1e-10 * (l.c + r.c));
    EXPECT_NEAR(waves.left[0], 0, 1e-9 * (left.density() + right.density()));
    EXPECT_NEAR(waves.right[0], 0, 1e-9 * (left.density() + right.density()));
  }
}

template <class T> using PressureJump = WaveSolver<T>;
using PairsWithPressureJump = testing::Types<LinearHllc, GeneralHllc>;
TYPED_TEST_SUITE(PressureJump, PairsWithPressureJump, );

TYPED_TEST(PressureJump, CellsAtRestThatItHoldsUpMakeNoWaves) {
  using Tested = typename TestFixture::Riemann;
  for (int trial = 0; trial < 200; ++trial) {
    auto [left, right] = this->draw_pair();
    left.velocity = right.velocity = {};
    const auto l = this->cell(left), r = this->cell(right);
    const auto waves = Tested::solve(this->model, l, r, r.p - l.p);
    const auto found = Tested::fluctuations(this->model, waves, {});
    EXPECT_EQ(waves.speed[1], 0);
    EXPECT_EQ(dot(waves.left, waves.left) + dot(waves.right, waves.right), 0);
    EXPECT_EQ(dot(found.minus, found.minus) + dot(found.plus, found.plus), 0);
  }
}

TYPED_TEST(PressureJump, FluctuationsAddUpToTheJumpInFluxLessTheForceAndItsWork) {
  using Tested = typename TestFixture::Riemann;
  for (int trial = 0; trial < 500; ++trial) {
    const auto [left, right] = this->draw_pair();
    const auto l = this->cell(left), r = this->cell(right);
    const double J = left.pressure * this->dice.between(-0.2, 0.2);
    const auto waves = Tested::solve(this->model, l, r, J);
    const auto found = Tested::fluctuations(this->model, waves, {});
    const auto expected = this->euler_flux(r) - this->euler_flux(l) - Vec<double, 4>{0, J, 0, J * waves.speed[1]};
    const auto error = this->euler_part(found.minus + found.plus) - expected;
    const double speed = l.c + r.c + std::sqrt(dot(l.velocity, l.velocity)), rho = left.density() + right.density();
    const Vec<double, 4> scale = rho * speed * Vec<double, 4>{1, speed, speed, speed * speed};
    for (int k = 0; k < 4; ++k) EXPECT_NEAR(error[k], 0, 1e-12 * scale[k]) << k;
  }
}

TYPED_TEST(PressureJump, OfZeroChangesNoBit) {
  using Tested = typename TestFixture::Riemann;
  for (int trial = 0; trial < 200; ++trial) {
    const auto [left, right] = this->draw_pair();
    const auto waves = Tested::solve(this->model, this->cell(left), this->cell(right), 0.0);
    const auto found = Tested::fluctuations(this->model, waves, {}), expected = this->fluctuations(left, right);
    const auto minus = found.minus - expected.minus, plus = found.plus - expected.plus;
    EXPECT_EQ(dot(minus, minus) + dot(plus, plus), 0);
  }
}

}  // namespace
}  // namespace shockmix
