#include "support/materials.hpp"
#include "support/schemes.hpp"

namespace shockmix {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Breakdown, PlantedBadStateStopsTheNextStepAndIsLocated) {
  for (const double pressure : {not_a_number, infinity, -1e5}) {
    Flow flow("helium-cylinder", {"grid.cells=[203,21]", "time.max_steps=3"});
    flow.run().simulation.field().write(0, {{202, 7, 0}, {1, 1, 1}}, {pure_state(0, 1.2, pressure)});
    EXPECT_THAT([&] { flow.simulation.step_toward(1); },
                ThrowsMessage<Breakdown>(AllOf(HasSubstr("step 4"), HasSubstr("cell (202, 7)"),
                                               HasSubstr("x = 0.443904"), HasSubstr("density 1.2,"))));
  }
}

TEST(Breakdown, SubnormalPressureIsLocatedToo) {
  EXPECT_THAT(refusal("sod", {"initial.1.pressure=1e-320", "expect=null"}),
              AllOf(HasSubstr("cell ("), HasSubstr("no real sound speed")));
}

TEST(Breakdown, ACellThatTurnsIntoNanIsReportedWithItsLastValues) {
  Flow flow(R"({"materials": {"air": "air", "products": "explosive-products-jwl"}, "time": {"end": 6e-5},
    "grid": {"lower": [0], "upper": [1], "cells": [301], "geometry": "spherical"},
    "initial": [{"material": "air", "density": 1.2, "pressure": 1e5},
                {"ball": {"center": [0], "radius": 0.3}, "material": "products", "density": 1840, "pressure": 1e10}]})",
            {"model=volume-fraction"});
  EXPECT_THAT([&] { flow.run(); },
              ThrowsMessage<Breakdown>(AllOf(HasSubstr("has density"), testing::Not(HasSubstr("nan")))));
}

const std::string water_pulled_apart = R"({"materials": )" + materials_json({"water"}) + R"(,
  "grid": {"lower": [0], "upper": [1], "cells": [200]}, "time": {"end": 2e-4},
  "initial": [{"material": "water", "density": 1000, "pressure": 1e5, "velocity": ["x < 0.5 ? -50 : 50"]}]})";

TEST(Breakdown, TensionInWaterIsNotOneAndIsNotClipped) {
  Flow flow(water_pulled_apart);
  const double c = std::sqrt(4.4 * 6.001e8 / 1000), exact = 6.001e8 * std::pow(1 - 1.7 * 50 / c, 4.4 / 1.7) - 6e8;
  EXPECT_NEAR(flow.run()["pressure"][80], exact, 1e-3 * -exact);
  EXPECT_EQ(flow.simulation.totals().counters.fallbacks, 0);
  EXPECT_EQ(flow.simulation.totals().counters.floored, 0);
}

TEST(MinPressure, CutsTensionOffInEverySchemeAndIsCounted) {
  const Words plane = {"grid.lower=[0,0]", "grid.upper=[1,1]", "grid.cells=[200,3]",
                       R"(initial.0.velocity=["x < 0.5 ? -50 : 50", 0])", "scheme.min_pressure=2300"};
  for (const Words& scheme : all_schemes(2)) {
    if (!takes_liquids(scheme)) continue;
    Flow flow(water_pulled_apart, concat(plane, scheme));
    const Values pressure = flow.run()["pressure"];
    EXPECT_LT(max_distance(pressure, (1e5 + 2300) / 2), 2e5) << scheme[0];  // without the cut-off it reaches -8e7
    EXPECT_NEAR(*std::min_element(pressure.begin(), pressure.end()), 2300, 1e-4) << scheme[0];
    EXPECT_GT(flow.simulation.totals().counters.floored, 0) << scheme[0];
    // The two halves fly apart almost freely, so mass leaves at both ends at the initial speed.
    EXPECT_NEAR(flow.simulation.totals().mass, 1000 * (1 - 2 * 50 * 2e-4), 1e-9) << scheme[0];
  }
}

TEST(MinPressure, CountsEachCellThatItRaisesOnce) {
  Flow flow(water_pulled_apart, {"initial.0.velocity=[0]", "scheme.min_pressure=2e5", "time.max_steps=5"});
  EXPECT_LT(max_distance(flow.run()["pressure"], 2e5), 1e-5);
  EXPECT_EQ(flow.simulation.totals().counters.floored, 200);
  EXPECT_EQ(Flow("sod", {"scheme.min_pressure=0.05"}).run().simulation.totals().counters.floored, 0);
}

}  // namespace
}  // namespace shockmix
