#include "support/materials.hpp"

namespace shockmix {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Breakdown, PlantedBadStateStopsTheNextStepAndIsLocated) {
  for (const double pressure : {not_a_number, infinity, -1e5}) {
    Flow flow("helium-cylinder", {"grid.cells=[203,21]", "time.max_steps=3"});
    flow.run().simulation.stepper().write({{202, 7, 0}, {1, 1, 1}}, {pure_state(0, 1.2, pressure)});
    EXPECT_THAT([&] { flow.simulation.step_toward(1); },
                ThrowsMessage<Breakdown>(AllOf(HasSubstr("step 4"), HasSubstr("cell (202, 7)"),
                                               HasSubstr("x = 0.443904"), HasSubstr("density 1.2,"))));
  }
}

TEST(Breakdown, TensionInWaterIsNotOneAndIsNotClipped) {
  Flow flow(R"({"materials": )" + materials_json({"water"}) + R"(, "grid": {"lower": [0], "upper": [1], "cells": [200]},
    "initial": [{"material": "water", "density": 1000, "pressure": 1e5, "velocity": ["x < 0.5 ? -50 : 50"]}], "time": {"end": 2e-4}})");
  const double c = std::sqrt(4.4 * 6.001e8 / 1000), exact = 6.001e8 * std::pow(1 - 1.7 * 50 / c, 4.4 / 1.7) - 6e8;
  EXPECT_NEAR(flow.run()["pressure"][80], exact, 1e-3 * -exact);
  EXPECT_EQ(flow.simulation.survey().fallbacks, 0);
}

}  // namespace
}  // namespace shockmix
