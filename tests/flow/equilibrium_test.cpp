#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/materials.hpp"
#include "support/schemes.hpp"

namespace shockmix {
namespace {

/// A slab of water that crosses a periodic 3D grid once, along one axis.
std::string slab_case(int axis, double speed) {
  const auto along = [&](double on_axis, double other) {
    return fmt::format("[{}]", fmt::join(std::vector{axis == 0 ? on_axis : other, axis == 1 ? on_axis : other,
                                                     axis == 2 ? on_axis : other},
                                         ", "));
  };
  return fmt::format(R"json({{"materials": {0}, "grid": {{"lower": [0, 0, 0], "upper": [1, 1, 1], "cells": {1}}},
    "boundaries": {{"x": "periodic", "y": "periodic", "z": "periodic"}}, "time": {{"end": 1e-3}},
    "initial": [{{"material": "air", "density": "1.2*(1 + 0.8*sin(4*pi*{2}))", "pressure": 1e5, "velocity": {3}}},
                {{"box": {{"lower": {4}, "upper": {5}}}, "material": "water", "density": "1000*(1 + 0.05*cos(6*pi*{2}))",
                  "pressure": 1e5, "velocity": {3}}}]}})json",
                     materials_json({"water", "air"}), along(200, 1), axis_names[axis], along(speed, 300),
                     along(0.253, 0), along(0.75, 1));
}

TEST(Equilibrium, WaterSlabInAirKeepsPressureAndVelocity) {
  Words schemes = {"scheme.order=5"};
  for (const std::string& limiter : all_limiters) schemes.push_back("scheme.limiter=" + limiter);
  for (const std::string& scheme : schemes) {
    for (int axis = 0; axis < 3; ++axis) {
      for (const double speed : {1000, -1000}) {
        SCOPED_TRACE(fmt::format("{} at {} along {}", scheme, speed, axis));
        Flow flow(slab_case(axis, speed), {scheme});
        EXPECT_LT(max_distance(flow.run()["pressure"], 1e5), 1e-9 * 1e5);
        for (int d = 0; d < 3; ++d)
          EXPECT_LT(max_distance(flow[std::string("velocity_") + axis_names[d]], d == axis ? speed : 300), 1e-9 * 300);
        EXPECT_EQ(flow.simulation.totals().counters.fallbacks, 0);
      }
    }
  }
}

TEST(Equilibrium, WaterSlabInAirKeepsItsPressureInEveryModel) {
  for (const Words& scheme : schemes_of_both_orders(3)) {
    if (!takes_liquids(scheme)) continue;
    Flow flow(slab_case(0, 1000), concat(scheme, Words{"time.end=3e-4"}));
    EXPECT_LT(max_distance(flow.run()["pressure"], 1e5), 1e-8 * 1e5) << fmt::format("{}", fmt::join(scheme, " "));
  }
}

TEST(Equilibrium, WaterDropInAirKeepsItsPressureInEveryModel) {
  for (const Words& scheme : schemes_of_both_orders(2)) {
    if (!takes_liquids(scheme)) continue;
    EXPECT_LT(max_distance(Flow(moving_drop, scheme).run()["pressure"], 1e5), 1e-9 * 1e5)
        << fmt::format("{}", fmt::join(scheme, " "));
  }
}

TEST(Equilibrium, TaitSlabInCovolumeAirKeepsItsPressure) {
  for (const std::string& limiter : all_limiters) {
    Flow flow(
        slab_case(0, 1000),
        {R"(materials.water={"eos": "tait", "gamma": 7, "B": 3e8, "rho0": 1000, "p0": 1e5})", "initial.1.density=null",
         R"(materials.air={"eos": "noble-abel", "gamma": 1.4, "b": 2e-3})", "scheme.limiter=" + limiter});
    EXPECT_LT(max_distance(flow.run()["pressure"], 1e5), 1e-9 * 1e5) << limiter;
  }
}

TEST(Equilibrium, ThinLayersOfFourMaterialsKeepTheirPressureAndFillTheCell) {
  const std::string layers = R"({"materials": )" + materials_json({"air", "water", "covolume", "copper"}) + R"(,
    "grid": {"lower": [0], "upper": [1], "cells": [100]}, "boundaries": {"x": "periodic"}, "time": {"end": 3e-4}, "initial": [
    {"material": "air", "density": 1.2, "pressure": 1e7, "velocity": [1000]},
    {"box": {"lower": [0.2], "upper": [0.4]}, "material": "water", "density": 1000, "pressure": 1e7, "velocity": [1000]},
    {"box": {"lower": [0.4], "upper": [0.44]}, "material": "covolume", "density": 50, "pressure": 1e7, "velocity": [1000]},
    {"box": {"lower": [0.44], "upper": [0.605]}, "material": "copper", "density": 8900, "pressure": 1e7, "velocity": [1000]}]})";
  Words schemes = {"scheme.sharpen=thinc", "scheme.method=runge-kutta", "scheme.order=5"};
  for (const std::string& limiter : all_limiters) schemes.push_back("scheme.limiter=" + limiter);
  for (const std::string& scheme : schemes) {
    Flow flow(layers, {scheme});
    EXPECT_LT(max_distance(flow.run()["pressure"], 1e7), 1e-8 * 1e7) << scheme;
    Values sum(100);
    for (const std::string& material : flow.setup.materials) {
      const Values fraction = flow["volume_fraction_" + material];
      EXPECT_LT(max_distance(fraction, 0.5), 0.5 + 1e-13) << scheme;
      for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += fraction[i];
    }
    EXPECT_LT(max_distance(sum, 1), 1e-13) << scheme;
  }
}

TEST(Equilibrium, BubbleAtRestStaysAtRest) {
  Flow flow("helium-cylinder", {"grid.cells=[200,20]", "initial.2=null", "time.max_steps=200"});
  EXPECT_LT(max_distance(flow.run()["speed"], 0), 1e-10);
}

}  // namespace
}  // namespace shockmix
