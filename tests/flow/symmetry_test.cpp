#include <fmt/format.h>

#include "support/materials.hpp"

namespace shockmix {
namespace {

TEST(Symmetry, ShockTubeIsTheSameAlongEachAxis) {
  Flow line("sod", {"grid.cells=[100]"});
  line.run();
  for (const Words& rotated :
       {Words{"[100,1,1]", "[1,0,0]"}, Words{"[1,100,1]", "[0,1,0]"}, Words{"[1,1,100]", "[0,0,1]"}}) {
    Flow flow("sod", {"grid.lower=[0,0,0]", "grid.upper=[1,1,1]", "grid.cells=" + rotated[0],
                      "initial.1.half_space.point=[0.5,0.5,0.5]", "initial.1.half_space.normal=" + rotated[1]});
    EXPECT_EQ(max_distance(flow.run()["density"], line["density"]), 0) << rotated[0];
  }
}

const std::string blast = R"({"materials": )" + materials_json({"water", "air"}) + R"(,
  "grid": {"lower": [-1, -1], "upper": [1, 1], "cells": [64, 64]}, "time": {"end": 5e-4}, "initial": [
  {"material": "water", "density": 1000, "pressure": 1e5},
  {"box": {"lower": [-0.25, -0.125], "upper": [0.25, 0.125]}, "material": "air", "density": 1200, "pressure": 1e9}]})";

TEST(Symmetry, CentredBlastEqualsItsMirrorImageBitForBit) {
  const Values density = Flow(blast).run()["density"];
  EXPECT_EQ(max_distance(density, reversed(density)), 0);
}

TEST(Boundaries, QuarterWithWallsEqualsTheWholeDomain) {
  Flow whole(blast), quarter(blast, {"grid.lower=[0,0]", "grid.cells=[32,32]", "boundaries.x=[wall,outflow]",
                                     "boundaries.y=[wall,outflow]"});
  EXPECT_EQ(max_distance(quarter.run()["pressure"],
                         whole.run().simulation.fields().read({"pressure"}, {{32, 32, 0}, {32, 32, 1}})[0]),
            0);
}

const std::string stream = R"({"materials": {"gas": {"eos": "ideal", "gamma": 1.4}}, "parameters": {"u": 0, "v": 0},
  "grid": {"lower": [0, 0], "upper": [1, 1], "cells": [20, 20]}, "time": {"end": 2},
  "initial": [{"material": "gas", "density": 1.4, "pressure": 1, "velocity": ["u", "v"]}]})";

TEST(Boundaries, UniformFlowLeavesUndisturbedAtAnySpeed) {
  for (const double mach : {0.999, 1.0, 1.001, -0.999, -1.0, -1.001}) {
    Flow flow(stream, {fmt::format("parameters.u={}", mach), fmt::format("parameters.v={}", -mach)});
    const Values before = flow["pressure"];
    EXPECT_EQ(max_distance(flow.run()["pressure"], before), 0) << mach;
  }
}

TEST(Boundaries, InflowHoldsTheInitialStateOfItsEdge) {
  // Supersonic, so the inflow sweeps the grid clean. An outflow side would do the same here, so the second run
  // starts a shock that pushes against the edge, and only an inflow side can drive it back out.
  Flow layered(stream, {"parameters.u=3", "boundaries.x=[inflow,outflow]", "initial.0.density=1 + y + (x > 0.05)"});
  EXPECT_LT(max_distance(layered.run()["density"], layered.at_centers([](const Point& x) { return 1 + x[1]; })), 1e-9);
  Flow pushed(stream, {"parameters.v=-3", "boundaries.y=[outflow,inflow]",
                       "initial.0.pressure=y > 0.95 ? 1 : y > 0.85 ? 100 : 1", "time.end=4"});
  EXPECT_LT(max_distance(pushed.run()["pressure"], 1), 1e-9);
}

}  // namespace
}  // namespace shockmix
