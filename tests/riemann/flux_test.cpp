#include "shockmix/models/five_equation.hpp"
#include "shockmix/models/single_density.hpp"
#include "shockmix/riemann/fluxes/catalogue.hpp"
#include "support/materials.hpp"

namespace shockmix {
namespace {

template <class ModelType, Mixing How> struct Family {
  using Model = ModelType;

  static constexpr Mixing mixing = How;
  static constexpr const char* name = Model::has_partial_densities   ? "volume-fraction"
                                      : How == Mixing::mass_fraction ? "mass-fraction"
                                                                     : "gamma-transport";
};

/// Each test runs for every flux that is listed for the model.
template <class T> class Flux : public testing::Test {
 protected:
  using Model = typename T::Model;
  using State = typename Model::State;
  static constexpr int u = Model::momentum;

  /// In units in which a pascal is `pascal`.
  static Materials materials(double pascal) {
    Materials m{2,
                filled<max_materials>(Eos(VanDerWaals::with(1.4, 0, 0, 0))),
                filled<max_materials>(1.0),
                {717, 3000},
                {},
                T::mixing,
                {}};
    m.eos[1] = VanDerWaals::with(3, 0, 0, T::mixing == Mixing::mass_fraction ? 0 : 2e6 * pascal);
    return m;
  }

  Primitive draw() {
    const double a = dice.between(0, 1);
    return {{a, 1 - a},
            {a * dice.log_between(0.1, 10), (1 - a) * dice.log_between(1, 100)},
            {dice.between(-900, 900), dice.between(-900, 900)},
            dice.log_between(1e5, 1e6)};
  }

  State flux(int solver, const Primitive& left, const Primitive& right, double pascal = 1) const {
    const Model model(materials(pascal));
    return Fluxes::flux(solver, model, model.cons_to_prim(model.prim_to_cons(left)),
                        model.cons_to_prim(model.prim_to_cons(right)))
        .flux;
  }

  /// Relative to the sizes that draw() gives.
  static void expect_same(const State& a, const State& b) {
    for (int k = 0; k < Model::n_vars; ++k) {
      EXPECT_NEAR(a[k], b[k],
                  1e-12 * (k == Model::energy            ? 1e11
                           : k >= u && k < Model::energy ? 1e8
                                                         : 1e5))
          << "component " << k;
    }
  }

  void for_each_flux(const std::function<void(int)>& check) {
    int count = 0;
    for (const Pairing& pairing : pairings()) {
      if (pairing.variant->model->name != T::name || pairing.variant->method != Method::runge_kutta) continue;
      SCOPED_TRACE(pairing.solver);
      for (int trial = 0; trial < 100; ++trial, ++count) check(Fluxes::number_of(pairing.solver));
    }
    EXPECT_GE(count, 300);
  }

  static Primitive mirrored(Primitive w) {
    w.velocity[0] *= -1;
    return w;
  }

  Dice dice;
};

using Families = testing::Types<Family<SingleDensity<double, 2, 2>, Mixing::mass_fraction>,
                                Family<SingleDensity<double, 2, 2>, Mixing::gamma_advected>,
                                Family<SingleDensity<double, 2, 2>, Mixing::gamma_conservative>,
                                Family<FiveEquation<double, 2, LinearClosure<double, 2>>, Mixing::gamma_advected>>;
TYPED_TEST_SUITE(Flux, Families, );

TYPED_TEST(Flux, IsConsistent) {
  using Tested = typename TestFixture::Model;
  const Tested model(this->materials(1));
  this->for_each_flux([&](int solver) {
    const Primitive w = this->draw();
    auto exact = w.velocity[0] * model.prim_to_cons(w);
    exact[Tested::momentum] += w.pressure;
    exact[Tested::energy] += w.pressure * w.velocity[0];
    this->expect_same(this->flux(solver, w, w), exact);
  });
}

TYPED_TEST(Flux, IsMirrorSymmetric) {
  this->for_each_flux([&](int solver) {
    const Primitive left = this->draw(), right = this->draw();
    auto expected = -this->flux(solver, left, right);
    expected[this->u] *= -1;
    this->expect_same(this->flux(solver, this->mirrored(right), this->mirrored(left)), expected);
  });
}

TYPED_TEST(Flux, PassesOnlyPressureThroughAWall) {
  this->for_each_flux([&](int solver) {
    const Primitive w = this->draw();
    auto found = this->flux(solver, w, this->mirrored(w));
    found[this->u] = 0;
    this->expect_same(found, {});
  });
}

TYPED_TEST(Flux, IsTheSameInOtherUnits) {
  using Tested = typename TestFixture::Model;
  constexpr double kilogram = 0x1p-40, speed = 0x1p-12, pascal = kilogram * speed * speed;
  const auto scaled = [&](const Primitive& w) {
    return Primitive{w.fraction, kilogram * w.mass, speed * w.velocity, pascal * w.pressure};
  };
  this->for_each_flux([&](int solver) {
    const Primitive left = this->draw(), right = this->draw();
    auto found = (1 / (kilogram * speed)) * this->flux(solver, scaled(left), scaled(right), pascal);
    for (int k = Tested::momentum; k < Tested::n_vars; ++k) {
      found[k] /= k < Tested::energy                            ? speed
                  : k == Tested::energy                         ? speed * speed
                  : TypeParam::mixing == Mixing::gamma_advected ? 1 / kilogram
                                                                : 1;
    }
    this->expect_same(found, this->flux(solver, left, right));
  });
}

}  // namespace
}  // namespace shockmix
