#include "support/materials.hpp"

namespace shockmix {
namespace {

TEST(Shock, ObeysTheJumpConditionsInEveryMaterial) {
  Dice dice;
  for (const auto& entry : test_materials) {
    const Materials materials = materials_of({entry.first});
    const auto enthalpy = [&](const Primitive& w) {
      return (materials.eos[0].reference(w.density()).energy(w.pressure) + w.pressure) / w.density();
    };
    for (int trial = 0; trial < 30; ++trial) {
      const Primitive ahead = random_state(dice, materials, {entry.first}, 0, 0);
      const double mach = 1 + dice.log_between(1e-4, 0.8), speed = mach * sound_speed(materials, ahead);
      const Shocked shock = shock_at_mach(materials, ahead, mach).value();
      const double rho = shock.state.density(), w = speed - shock.piston_speed, flux = ahead.density() * speed;
      EXPECT_NEAR(shock.shock_speed, speed, 1e-9 * speed) << entry.first;
      EXPECT_NEAR(rho * w, flux, 1e-9 * flux) << entry.first;
      EXPECT_NEAR(shock.state.pressure + flux * w, ahead.pressure + flux * speed, 1e-9 * flux * speed) << entry.first;
      EXPECT_NEAR(enthalpy(shock.state) + w * w / 2, enthalpy(ahead) + speed * speed / 2, 1e-9 * speed * speed)
          << entry.first;
      EXPECT_NEAR(shock_to_pressure(materials, ahead, shock.state.pressure).value().state.density(), rho, 1e-9 * rho)
          << entry.first;
    }
  }
}

TEST(Shock, InALinearShockMaterialRunsAtC0PlusSU) {
  const Shocked shock = shock_to_pressure(materials_of({"aluminum"}), pure_state(0, 2785, 0), 1e11).value();
  EXPECT_NEAR(shock.shock_speed, 5328 + 1.338 * shock.piston_speed, 1e-7);
}

TEST(Shock, InTaitWaterStaysOnTheTaitCurve) {
  const Materials materials = test_case("shock-interface").problem.materials;
  const Shocked shock = shock_to_pressure(materials, pure_state(0, 1000, 1e5), 2e9).value();
  const double rho = 1000 * std::pow((2e9 + 3e8) / (1e5 + 3e8), 1.0 / 7);
  EXPECT_NEAR(shock.state.density(), rho, 1e-9);
  EXPECT_NEAR(shock.piston_speed, std::sqrt((2e9 - 1e5) * (1e-3 - 1 / rho)), 1e-9);
}

}  // namespace
}  // namespace shockmix
