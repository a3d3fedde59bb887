// What must stay quiet does.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/materials.hpp"
#include "support/schemes.hpp"

namespace shockmix {
namespace {

TEST(Stability, NoiseDoesNotGrowIn3DAtTheDefaultOrTheLargestCourantNumber) {
  const Words noisy = {"boundaries={\"x\": \"periodic\", \"y\": \"periodic\", \"z\": \"periodic\"}", "initial.1=null",
                       "initial.0.velocity=[1,1,1]", "initial.0.pressure=1 + 1e-6*sin(1e4*(x + 2*y^2 + 3*z^3))",
                       "time={\"end\": 1e3, \"max_steps\": 150}"};
  for (const Words& scheme : all_schemes(3)) {
    for (const char* cfl : {"scheme.cfl=null", "scheme.cfl=1"}) {
      Flow flow(blast_case(3, 8), concat(noisy, scheme, Words{cfl}));
      EXPECT_LT(max_distance(flow.run()["pressure"], 1), 1e-6) << fmt::format("{} {}", fmt::join(scheme, " "), cfl);
    }
  }
}

TEST(Stability, ShockedSphereAtTheLargestCourantNumberClosesInOnTheDefaultOne) {
  const auto gap = [](const std::string& cells) {
    Flow largest("helium-sphere", {cells, "scheme.cfl=1"}), usual("helium-sphere", {cells});
    const double distance = mean_distance(largest.run()["pressure"], usual.run()["pressure"]);
    EXPECT_EQ(largest.simulation.totals().counters.fallbacks, 0);
    return distance;
  };
  EXPECT_LT(gap("grid.cells=[64,16,16]"), gap("grid.cells=[32,8,8]"));
}

TEST(Stability, UniformFractionsStayUniformInRadialFlow) {
  for (const auto& [dim, geometry] : {std::pair{1, "spherical"}, std::pair{2, "axisymmetric"}}) {
    for (const Words& scheme : all_schemes(dim)) {
      Flow flow(
          blast_case(dim, 20),
          concat(scheme, Words{std::string("grid.geometry=") + geometry, "initial.1.ball=null", "initial.1.share=0.3",
                               "initial.1.pressure=2 + cos(pi*x)", "initial.0.pressure=2 + cos(pi*x)"}));
      const double before = flow["volume_fraction_hot"][0];
      EXPECT_LT(max_distance(flow.run()["volume_fraction_hot"], before), 1e-12) << scheme[0] << ' ' << geometry;
      EXPECT_GT(max_distance(flow["speed"], 0), 0.1);
    }
  }
}

/// Water at 100 m/s carries its interface with air to x = 0.7 + 100 t.
const std::string drifting_water = R"({"materials": )" + materials_json({"water", "air"}) + R"(,
  "grid": {"lower": [0], "upper": [1], "cells": [100]}, "time": {"end": 6e-3}, "initial": [
  {"material": "water", "density": 1000, "pressure": 1e5, "velocity": [100]},
  {"where": "x - 0.7", "material": "air", "density": 1.2, "pressure": 1e5, "velocity": [100]}]})";

TEST(Stability, AnInterfaceLeavesWithoutAnEcho) {
  Flow flow(drifting_water);
  EXPECT_LT(max_distance(flow.run()["pressure"], 1e5), 1e-9 * 1e5);
  EXPECT_LT(max_distance(flow["volume_fraction_air"], 0), 1e-9);
}

TEST(Stability, AirAndWaterInSinglePrecisionKeepTheirPressureAndVolumes) {
  Flow flow(drifting_water, {"scheme.precision=single", "time.end=1e-3"});
  EXPECT_LT(max_distance(flow.run()["pressure"], 1e5), 10 * epsilon<float> * 4.4 * 6e8);
  EXPECT_NEAR(flow.simulation.totals().volumes[0], 0.8, 1e-4);
}

}  // namespace
}  // namespace shockmix
