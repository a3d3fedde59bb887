#include <fmt/format.h>

#include "support/materials.hpp"

namespace shockmix {
namespace {

TEST(OpenSide, LetsAShockOutOfEverySide) {
  for (const std::string toward : {"+x", "-x", "+y", "-y"}) {
    const bool along_x = toward[1] == 'x';
    Flow flow("open-shock",
              {R"(grid={"lower": [0, 0], "upper": [1, 1]})", "expect=null",
               along_x ? "grid.cells=[200,2]" : "grid.cells=[2,200]",
               along_x ? R"(boundaries={"x": "open", "y": "wall"})" : R"(boundaries={"x": "wall", "y": "open"})",
               "initial.1.shock.toward=" + toward, "initial.1.shock.at=0.5", "time.end=0.8"});
    Values pressure = flow.run()["pressure"];
    EXPECT_LT(max_distance(pressure, 2), 0.01) << toward;
  }
}

TEST(OpenSide, BringsThePressureBackToTheFarOne) {
  Flow flow("open-shock", {R"(initial=[{"material": "gas", "density": 1.4, "pressure": "x < 0.5 ? 1.1 : 1"}])",
                           "boundaries.x=[wall,open]", "grid.cells=[100]", "time.end=6"});
  EXPECT_LT(max_distance(flow.run()["pressure"], 1), 1e-9);
}

TEST(OpenSide, TakesTheFarStateThatItIsGiven) {
  Flow flow("open-shock", {R"(initial=[{"material": "gas", "density": 1.4, "pressure": 1}])", "time.end=8",
                           R"(boundaries.x=["wall", {"kind": "open", "state": {"material": "gas", "density": 1.4,
                                                                               "pressure": 1.05}}])",
                           "grid.cells=[50]"});
  EXPECT_LT(max_distance(flow.run()["pressure"], 1.05), 1e-6);
}

TEST(OpenSide, LetsADropOutAtOnePressure) {
  Flow flow(moving_drop, {R"(boundaries={"x": "open", "y": "open"})", "time.end=1.5e-3", "model=volume-fraction"});
  EXPECT_LT(max_distance(flow.run()["pressure"], 1e5), 1e-3);
  EXPECT_LT(flow.simulation.totals().masses[1], 1e-3 * flow.initial.masses[1]);
}

/// The reference is the same pulse on a grid whose sides are too far away to send anything back in time. The last
/// two cells are left out: they are of first order while the pulse passes, which sends nothing back.
TEST(OpenSide, SendsBackUnderFivePerCentOfASphericalPulse) {
  const std::string pulse = R"j({"parameters": {"size": 1}, "materials": {"gas": {"eos": "ideal", "gamma": 1.4}},
    "grid": {"lower": [0, 0], "upper": ["size", "size"], "cells": ["50*size", "50*size"], "geometry": "axisymmetric"},
    "boundaries": {"x": ["wall", {"kind": "open", "center": [0, 0]}], "y": ["wall", {"kind": "open", "center": [0, 0]}]},
    "time": {"end": 3}, "initial": [{"material": "gas", "density": "1 + 1e-5*exp(-(x^2 + y^2)/0.04)",
                                     "pressure": "1/1.4 + 1e-5*exp(-(x^2 + y^2)/0.04)"}]})j";
  Flow near(pulse), far(pulse, {"parameters.size=2.5"});
  double peak = 0, echo = 0;
  for (int frame = 1; frame <= 60; ++frame) {
    for (Flow* flow : {&near, &far}) {
      while (flow->simulation.time() < 0.05 * frame) flow->simulation.step_toward(0.05 * frame);
    }
    const auto pressure = [](const Flow& flow, const CellBox& box) {
      return flow.simulation.fields().read({"pressure"}, box)[0];
    };
    const CellBox inner{{}, {48, 48, 1}};
    const double distance = max_distance(pressure(near, inner), pressure(far, inner));
    ASSERT_TRUE(std::isfinite(distance));
    echo = max(echo, distance);
    peak = max(peak, max_distance(pressure(far, {{49, 0, 0}}), 1 / 1.4));
  }
  EXPECT_LT(echo, 0.05 * peak);
}

TEST(RadialOutflow, LeavesABubbleAtRest) {
  for (const std::string model : {"null", "volume-fraction"}) {
    Flow flow(R"({"materials": {"water": "water-tait", "air": "air"}, "time": {"end": 0.1},
      "grid": {"lower": [0, 0], "upper": [1, 1], "cells": [16, 16], "geometry": "axisymmetric"},
      "boundaries": {"x": ["wall", "outflow"], "y": ["wall", "outflow"]}, "initial": [
      {"material": "water", "pressure": 1e5},
      {"ball": {"center": [0, 0], "radius": 0.35}, "material": "air", "density": 1.2, "pressure": 1e5}]})",
              {"model=" + model});
    EXPECT_NEAR(flow.run().simulation.totals().volumes[1] / flow.initial.volumes[1], 1, 1e-8) << model;
  }
}

TEST(RadialOutflow, DoesNotLetAGrowingBubbleRunAway) {
  Flow flow("bubble-growth", {"boundaries.x=outflow", "grid.cells=[200]"});
  EXPECT_LT(flow.run().simulation.totals().volumes[1], 4 * pi / 3 * std::pow(0.104, 3));
}

}  // namespace
}  // namespace shockmix
