// No scheme makes more of round-off than the flow does. If one did, a CPU and a GPU could not agree.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/materials.hpp"
#include "support/schemes.hpp"

namespace shockmix {
namespace {

/// Roe's solver in each mixture model, with each method that runs in so many dimensions.
std::vector<Words> roe_schemes(int dim) {
  std::vector<Words> schemes;
  for (const Words& scheme : all_schemes(dim))
    if (scheme[2] == "scheme.solver=roe") schemes.push_back(scheme);
  return schemes;
}

/// A ball of one material in another, both at rest at 1 bar but for a ripple of 1 mPa.
std::string resting_ball(int dim, const Words& names, double outside, double inside, double radius) {
  const auto list = [&](double x) { return fmt::format("[{}]", fmt::join(Values(dim, x), ", ")); };
  return fmt::format(R"json({{"materials": {0}, "grid": {{"lower": {1}, "upper": {2}, "cells": {3}}},
    "time": {{"end": 1e3, "max_steps": 60}}, "initial": [
    {{"material": "{4}", "density": {5}, "pressure": "1e5 + 1e-3*sin(1e4*x^2)"}},
    {{"ball": {{"center": {6}, "radius": {7}}}, "material": "{8}", "density": {9}, "pressure": 1e5}}]}})json",
                     materials_json(names), list(0), list(1), list(20), names[0], outside, list(0.5), radius, names[1],
                     inside);
}

// Sound keeps its energy, so the ripple can only be focused. The bound leaves a factor of 30 for that.
TEST(RoundOff, AnInterfaceAtRestStaysAtRestWithRoesSolver) {
  Dice dice;
  for (const int dim : {1, 2}) {
    ASSERT_EQ(roe_schemes(dim).size(), 2 * dim);
    for (const Words& scheme : roe_schemes(dim)) {
      for (int trial = 0; trial < 20; ++trial) {
        const double gas = dice.log_between(0.1, 2000), radius = dice.between(0.03, 0.3);
        const std::string source = trial % 2 == 0 ? resting_ball(dim, {"water", "air"}, 1000, gas, radius)
                                                  : resting_ball(dim, {"air", "water"}, gas, 1000, radius);
        const Words settings =
            concat(scheme, Words{fmt::format("scheme.cfl={}", trial < 10 ? 0.9 : dice.between(0.2, 0.9)),
                                 "scheme.limiter=" + all_limiters[trial % all_limiters.size()]});
        Flow flow(source, settings);
        SCOPED_TRACE(fmt::format("{}D, gas at {}, radius {}: {}", dim, gas, radius, fmt::join(settings, " ")));
        EXPECT_LT(max_distance(flow.run()["pressure"], 1e5), 30 * 1e-3);
        EXPECT_EQ(flow.simulation.totals().counters.fallbacks, 0);
      }
    }
  }
}

/// How far apart, relative to their sizes, density and velocity are after 40 steps from two radii one ulp apart.
double response_to_one_ulp(const std::string& name, const Words& settings, double radius, double density,
                           double speed) {
  const auto with = [&](double r) {
    return concat(settings, Words{fmt::format("initial.1.ball.radius={}", r), "time.max_steps=40", "expect=null"});
  };
  Flow one(name, with(radius)), other(name, with(std::nextafter(radius, 1)));
  return max_distance(one.run()["density"], other.run()["density"]) / density +
         max_distance(one["velocity_x"], other["velocity_x"]) / speed;
}

// The interface is far too young to roll up, so the flow itself keeps an ulp within a few powers of ten.
TEST(RoundOff, OneUlpStaysSmallInAShockedBubbleWithRoesSolver) {
  for (const Words& scheme : roe_schemes(2)) {
    EXPECT_LT(
        response_to_one_ulp("shyue1999/shock-bubble", concat(scheme, Words{"grid.cells=[50,60]"}), 0.2, 1000, 1625),
        1e-11)
        << fmt::format("{}", fmt::join(scheme, " "));
  }
}

TEST(RoundOff, OneUlpStaysSmallInAShockedHeliumCylinderWithEveryScheme) {
  const Words small = {
      "grid.lower=[0.19,0]",  "grid.upper=[0.28,0.0445]", "grid.cells=[61,31]", "initial.2.shock.at=0.251",
      "materials.air.cv=720", "materials.helium.cv=2440", "measure=null"};
  for (const Words& scheme : all_schemes(2, true)) {
    EXPECT_LT(response_to_one_ulp("helium-cylinder", concat(scheme, small), 0.025, 1.225, 340), 1e-11)
        << fmt::format("{}", fmt::join(scheme, " "));
  }
}

// Three fractions are scaled to keep their sum, by a ratio that is mostly round-off where they hardly jump.
TEST(RoundOff, OneUlpStaysSmallAmongThreeMaterials) {
  const Words three = {"grid.cells=[131,13]", "initial.2.shock.at=0.251", "materials.r22=r22", "initial.1.share=0.8",
                       R"(initial.3={"ball": {"center": [0.22, 0.03], "radius": 0.01}, "material": "r22",
                                     "density": 3.9, "pressure": 101325})"};
  EXPECT_LT(response_to_one_ulp("helium-cylinder", three, 0.025, 1.225, 340), 1e-11);
}

}  // namespace
}  // namespace shockmix
