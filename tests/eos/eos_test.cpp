#include "support/materials.hpp"

namespace shockmix {
namespace {

TEST(Eos, DerivativesMatchFiniteDifferences) {
  Dice dice;
  for (const auto& [name, material] : test_materials) {
    const Materials materials = materials_of({name});
    for (int trial = 0; trial < 50; ++trial) {
      const double rho = random_state(dice, materials, {name}, 0, 0).density(), h = 1e-5 * rho;
      const auto r = materials.eos[0].reference(rho), above = materials.eos[0].reference(rho + h),
                 below = materials.eos[0].reference(rho - h);
      const double scale = (std::abs(r.P) + std::abs(r.W) + material.pressure) / rho;
      EXPECT_NEAR(r.phi, (above.g - below.g) / (2 * h), 1e-7 * r.g / rho) << name;
      EXPECT_NEAR(r.chi, (above.P - below.P) / (2 * h), 1e-7 * scale) << name;
      EXPECT_NEAR(r.psi, (above.W - below.W) / (2 * h), 1e-7 * scale) << name;
    }
  }
}

TEST(Eos, SoundSpeedsMatchTheirClosedForms) {
  const auto c = [](const std::string& name, double rho, double p) {
    return sound_speed(materials_of({name}), pure_state(0, rho, p));
  };
  EXPECT_NEAR(c("air", 1.2, 1e5), std::sqrt(1.4e5 / 1.2), 1e-10);
  EXPECT_NEAR(c("water", 1000, -1e8), std::sqrt(4.4 * 5e8 / 1000), 1e-10);
  EXPECT_NEAR(c("covolume", 100, 1e7), std::sqrt(1.4e7 / (100 * 0.8)), 1e-10);
  EXPECT_NEAR(c("real_gas", 50, 1e5), std::sqrt(1.4 * (1e5 + 5 * 2500) / (50 * 0.95) - 2 * 5 * 50), 1e-10);
  EXPECT_NEAR(c("aluminum", 2785, 0), 5328, 1e-9);
  EXPECT_NEAR(c("copper", 8900, 1e5), 4074.7, 0.05);  // independent prototype
}

TEST(Eos, TaitCurveInvertsAndHasTheSoundSpeedOfItsStiffenedGas) {
  Dice dice;
  const Materials materials = test_case("shock-interface").problem.materials;
  const Tait& water = *materials.eos[0].as<Tait>();
  for (int trial = 0; trial < 50; ++trial) {
    const double p = dice.log_between(1e7, 1e11) - 3e8, rho = water.density(p), h = 1e-6 * rho;
    EXPECT_NEAR(water.pressure(rho), p, 1e-13 * (std::abs(p) + 3e8));
    const double slope = (water.pressure(rho + h) - water.pressure(rho - h)) / (2 * h);
    EXPECT_NEAR(square(sound_speed(materials, pure_state(0, rho, p))), slope, 1e-7 * slope);
  }
}

}  // namespace
}  // namespace shockmix
