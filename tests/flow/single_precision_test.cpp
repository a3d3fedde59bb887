// Single precision is held to exact solutions where there are any, and otherwise to double precision.
#include "blocks/forest.hpp"
#include "support/flow.hpp"

namespace shockmix {
namespace {

const Words single = {"scheme.precision=single"};

const std::string water_drop =
    R"({"materials": {"air": "air", "water": {"eos": "stiffened", "gamma": 4.4, "p_inf": 6e8}},
  "grid": {"lower": [0, 0], "upper": [1, 1], "cells": [48, 48]}, "boundaries": {"x": "periodic", "y": "periodic"},
  "initial": [{"material": "air", "density": 1.2, "pressure": 1e5, "velocity": [20, 10]},
              {"ball": {"center": [0.5, 0.5], "radius": 0.2}, "material": "water", "density": 1000, "pressure": 1e5,
               "velocity": [20, 10]}], "time": {"end": 4e-3}})";

TEST(SinglePrecision, CarriesAWaterDropThroughAirAtOneBarAndTwentyMetresASecond) {
  const std::string oil =
      R"(initial.2={"ball": {"center": [0.2, 0.2], "radius": 0.1}, "material": "oil", "density": 800,
                             "pressure": 1e5, "velocity": [20, 10]})";
  std::vector<Words> variants = {
      {},
      {"model=volume-fraction"},
      {"model=volume-fraction", "scheme.sharpen=thinc"},
      {"materials.air=null", "materials.gas=air", "initial.0.material=gas"},
      {R"(materials.oil={"eos": "stiffened", "gamma": 3, "p_inf": 4e8})", "materials.helium=helium", oil}};
  if (Forest::is_available()) variants.push_back({"grid.cells=[32,32]", "refine.levels=1", "refine.block_cells=[8,8]"});
  for (const Words& settings : variants) {
    SCOPED_TRACE(testing::PrintToString(settings));
    Flow flow(water_drop, concat(settings, single));
    EXPECT_LT(max_distance(flow.run()["pressure"], 1e5), 20);
    EXPECT_LT(max_distance(flow["velocity_x"], 20), 0.01);
    EXPECT_NEAR(flow.simulation.totals().energy / flow.initial.energy, 1, 1e-4);
    EXPECT_EQ(flow.simulation.totals().counters.fallbacks, 0);
  }
}

// The last bit of the momentum is worth rho c u epsilon of pressure. The factor of three is a regression bound.
TEST(SinglePrecision, LeavesAFastDropNoMoreNoiseThanItsMomentumHas) {
  Flow flow(water_drop, concat(single, Words{"initial.0.velocity=[100,50]", "initial.1.velocity=[100,50]"}));
  EXPECT_LT(max_distance(flow.run()["pressure"], 1e5), 3 * 1000 * 1625 * std::hypot(100, 50) * epsilon<float>);
}

TEST(SinglePrecision, ReportsTheWholeEnergy) {
  EXPECT_NEAR(Flow(water_drop, single).initial.energy / Flow(water_drop).initial.energy, 1, 1e-6);
}

// The pulse is a fifteenth of what a float would resolve beside the energy that p_inf holds.
TEST(SinglePrecision, CarriesASoundOfTenPascalThroughWater) {
  Flow flow(R"j({"materials": {"water": {"eos": "stiffened", "gamma": 4.4, "p_inf": 6e8}},
    "parameters": {"c": "sqrt(4.4*6.001e8/1000)"}, "time": {"end": "1/c"},
    "grid": {"lower": [0], "upper": [1], "cells": [200]}, "boundaries": {"x": "periodic"},
    "initial": [{"material": "water", "density": 1000, "pressure": "1e5 + 10*sin(2*pi*x)"}]})j",
            single);
  const Values start = flow["pressure"];
  EXPECT_LT(max_distance(flow.run()["pressure"], start), 0.3);
}

TEST(SinglePrecision, CollapsesABubbleAsFarAsDoubleDoes) {
  const auto least_radius = [](const Words& settings) {
    Flow flow("rayleigh-collapse", concat(settings, Words{"parameters.n=25"}));
    double least = infinity;
    while (!flow.simulation.finished()) {
      flow.simulation.step_toward(flow.setup.time.end);
      least = min(flow.simulation.totals().volumes[1], least);
    }
    return std::cbrt(least);
  };
  EXPECT_NEAR(least_radius(single) / least_radius({}), 1, 0.02);
}

TEST(SinglePrecision, GivesTheMainJobTheDensityOfDouble) {
  const Words settings = {"grid.cells=[500,50]", "time.end=3.1e-4"};
  EXPECT_LT(mean_distance(Flow("helium-cylinder", concat(settings, single)).run()["density"],
                          Flow("helium-cylinder", settings).run()["density"]),
            1e-4);
}

// This is a regression bound, on the mean difference in each field over its mean size.
TEST(SinglePrecision, StaysCloseToDouble) {
  const WordTable<Words> cases = {
      {"helium-cylinder", {"grid.cells=[500,50]", "time.end=3.1e-4"}},
      {"helium-cylinder", {"grid.cells=[300,30]", "time.end=2e-4", "scheme.sharpen=thinc"}},
      {"water-column", {"grid.cells=[200,40]", "time.max_steps=200", "parameters.mach=3", "scheme.sharpen=none"}},
      {"bubbly-tube", {}},
      {"underwater-charge", {"time.max_steps=500"}}};
  for (const auto& [name, settings] : cases) {
    Flow coarse(name, concat(settings, single)), fine(name, settings);
    coarse.run();
    fine.run();
    for (const char* field : {"density", "pressure"}) {
      const Values zeros(fine[field].size());
      EXPECT_LT(mean_distance(coarse[field], fine[field]), 5e-4 * mean_distance(fine[field], zeros))
          << name << ' ' << field;
    }
  }
}

}  // namespace
}  // namespace shockmix
