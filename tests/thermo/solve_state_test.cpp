#include "thermo/solve_state.hpp"

#include "shockmix/models/quantity.hpp"
#include "support/flow.hpp"
#include "support/materials.hpp"
#include "thermo/thermo.hpp"

namespace shockmix {
namespace {

TEST(SolveState, AnyTwoQuantitiesLeadBackToTheState) {
  Dice dice;
  for (const auto& [name, material] : test_materials) {
    SCOPED_TRACE(name);
    const Materials materials =
        test_case("sod", {"materials.gas=" + std::string(material.json), "materials.gas.cv=900", "expect=null",
                          R"(initial=[{"material": "gas", "density": )" + std::to_string(material.density) +
                              R"(, "pressure": )" + std::to_string(material.pressure) + "}]"})
            .problem.materials;
    for (int trial = 0; trial < 10; ++trial) {
      const double rho = material.density * dice.between(1, 1 + material.spread),
                   p = material.pressure * dice.between(1, 2);
      const double T = Quantity{Quantity::temperature}.of(describe(materials, pure_state(0, rho, p)), materials);
      const double e = materials.eos[0].reference(rho).energy(p) / rho;
      for (const StateData& given : {StateData{rho, {}, T, {}}, {rho, {}, {}, e}, {{}, p, T, {}}, {{}, p, {}, e}}) {
        const Vec<double, 2> found = solve_state(materials, 0, given);
        EXPECT_NEAR(found[0] / rho, 1, 1e-9);
        EXPECT_NEAR(found[1] / p, 1, 1e-9);
      }
    }
  }
}

TEST(SolveState, TheTemperatureAndEnergyOfALiquidFixItsDensityAndThoseOfAGasDoNot) {
  const Words liquid = {R"(materials.gas={"eos": "stiffened", "gamma": 4, "p_inf": 6, "cv": 2})",
                        R"(initial=[{"material": "gas", "temperature": 1, "energy": 4}])"};
  EXPECT_LT(max_distance(Flow("sod", liquid)["density"], 3), 1e-14);  // e = cv T + p_inf/rho
  EXPECT_THAT(refusal("sod", {"materials.gas.cv=4", liquid[1]}), testing::HasSubstr("fix no density"));
}

TEST(SolveState, AVanDerWaalsFluidIsAVapourWhereItCanBe) {
  const std::string reduced =
      R"(materials.gas={"eos": "van-der-waals", "gamma": 1.4, "a": 3, "b": "1/3", "cv": "20/3"})";
  const Materials materials = test_case("sod", {reduced, "initial.1=null"}).problem.materials;
  for (const double rho : {0.01, 0.1, 0.172, 0.3}) {  // All of these lie below the spinodal.
    const double T = 0.8, p = 8 * T * rho / (3 - rho) - 3 * rho * rho;
    EXPECT_NEAR(solve_state(materials, 0, {{}, p, T, {}})[0], rho, 1e-12);
  }
}

TEST(SolveState, AnIsothermalAtmosphereThinsOutExponentially) {
  const Flow flow("sod", {"materials.gas.cv=2.5", "physics.gravity=[-2]",
                          R"(initial=[{"material": "gas", "temperature": 1, "pressure": 1, "hydrostatic": true}])"});
  EXPECT_LT(max_distance(flow["density"], flow.at_centers([](const Point& x) { return std::exp(2 * (1 - x[0])); })),
            1e-4);
}

}  // namespace
}  // namespace shockmix
