#include "commands/exact/exact.hpp"

#include "support/materials.hpp"

namespace shockmix {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Exact, MatchesIndependentlyComputedStarStates) {
  // Star pressure, velocity, and the two star densities: an independent prototype's, and Toro's for Sod's tube.
  const WordTable<Vec<double, 4>> stars = {{"sod", {0.3031302, 0.9274526, 0.4263194, 0.2655737}},
                                           {"shock-interface", {2.968401e6, 1381.84644, 1001.35989, 5.965460}},
                                           {"liquid-gas-tube", {1.48822772e7, 482.14138, 804.65047, 233.95144}},
                                           {"shock-meets-gas", {1.3120175e6, -875.70624, 4.9845849, 985.01503}},
                                           {"detonation-products-tube", {4.407101e11, 16952.36, 888.0765, 3781.281}},
                                           {"aluminum-impact", {2.792934e10, -605.8668, 4316.938, 3454.515}},
                                           {"copper-on-explosive", {1.094939e10, 1225.818, 9479.234, 2461.582}},
                                           {"products-on-copper", {2.771374e10, 620.9016, 2252.435, 10157.57}},
                                           {"t3-double-rarefaction", {0.1179355, -0.9395922, 0.8720278, 0.1815217}},
                                           {"t8-gas-liquid-tube", {1.844048, 0.4902651, 0.9320986, 1.138023}}};
  for (const auto& [name, star] : stars) {
    const Case setup = test_case(name);
    const ExactSolution exact(setup);
    const RiemannSolution& riemann = exact.riemann();
    const Vec<double, 4> found = {riemann.pressure(), riemann.velocity(), riemann.left_wave.star.density(),
                                  riemann.right_wave.star.density()};
    for (int k = 0; k < 4; ++k) EXPECT_NEAR(found[k] / star[k], 1, 2e-6) << name << ' ' << k;
  }
}

TEST(Exact, FollowsAShockToTheInterface) {
  const Case setup = test_case("shock-interface");
  const ExactSolution exact(setup);
  EXPECT_NEAR(exact.start(), 35.52807e-6, 1e-11);
  EXPECT_EQ(exact.at(0.555, 20e-6).pressure, 2e9);  // the shock runs at 2814.676
  EXPECT_EQ(exact.at(0.557, 20e-6).density(), 1000);
}

TEST(Exact, BearsTensionAndSaysWhenTheDataCavitate) {
  const Materials materials = materials_of({"aluminum"});
  const auto parting = [&](double u) {
    return RiemannSolution(materials, pure_state(0, 2785, 0, {-u}), pure_state(0, 2785, 0, {u})).pressure();
  };
  EXPECT_NEAR(parting(300), -4.113440e9, 1e4);  // independent prototype
  EXPECT_THAT([&] { parting(3000); }, ThrowsMessage<std::invalid_argument>(HasSubstr("cavitate")));
}

TEST(Exact, ConservesForRandomPairsOfMaterials) {
  Dice dice;
  const std::vector<Words> pairs = {{"air", "real_gas"},
                                    {"water", "covolume"},
                                    {"copper", "aluminum"},
                                    {"products", "copper"},
                                    {"shock_water", "water"}};
  for (const Words& names : pairs) {
    const Materials materials = materials_of(names);
    const Primitive left = random_state(dice, materials, names, 0, 0),
                    right = random_state(dice, materials, names, 1, 0);
    const RiemannSolution riemann(materials, left, right);
    const Values edges = {riemann.left_wave.head, riemann.left_wave.tail, riemann.velocity(), riemann.right_wave.tail,
                          riemann.right_wave.head};
    Vec<double, 3> gain{};
    const auto conserved = [&](const Primitive& w) {
      const EnergyLine line = energy_line(materials, w);
      return Vec<double, 3>{w.density(), w.density() * w.velocity[0],
                            line.X * w.pressure + line.Y + w.density() * square(w.velocity[0]) / 2};
    };
    for (int part = 0; part < 4; ++part) {
      const double width = (edges[part + 1] - edges[part]) / 200;
      for (int i = 0; i < 200; ++i) gain = fma(width, conserved(riemann.at(edges[part] + (i + 0.5) * width)), gain);
    }
    gain = gain - (edges[4] * conserved(right) - edges[0] * conserved(left));
    const double p = max(left.pressure, right.pressure), c = edges[4] - edges[0];
    EXPECT_NEAR(gain[0], 0, 1e-5 * p / c) << names[0];
    EXPECT_NEAR(gain[1], left.pressure - right.pressure, 1e-5 * p) << names[0];
    EXPECT_NEAR(gain[2], 0, 1e-5 * p * c) << names[0];
  }
}

TEST(Exact, RefusesWhatItCannotSolve) {
  for (const std::string name : {"helium-cylinder", "sound-wave", "point-blast"}) {
    const Case setup = test_case(name);
    EXPECT_THROW(ExactSolution{setup}, InputError) << name;
  }
}

}  // namespace
}  // namespace shockmix
