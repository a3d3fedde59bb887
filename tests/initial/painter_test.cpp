#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/flow.hpp"

namespace shockmix {
namespace {

using testing::AllOf;
using testing::HasSubstr;

/// Two gases on a grid from -1.5 to 1.5, with 10 cells to a unit.
std::string two_gases(int dim, const std::string& regions) {
  const auto list = [&](double value) { return fmt::format("[{}]", fmt::join(std::vector<double>(dim, value), ", ")); };
  return fmt::format(
      R"({{"materials": {{"a": {{"eos": "ideal", "gamma": 1.4}}, "b": {{"eos": "stiffened", "gamma": 4, "p_inf": 9}}}},
    "grid": {{"lower": {}, "upper": {}, "cells": {}}}, "time": {{"end": 1}},
    "initial": [{{"material": "a", "density": 1, "pressure": 1}}, {}]}})",
      list(-1.5), list(1.5), list(30), regions);
}

std::string of_b(const std::string& shape) {
  return "{" + shape + R"(, "material": "b", "density": 5, "pressure": 1})";
}

TEST(Painter, GivesEachShapeItsVolumeAtAnyShift) {
  Dice dice;
  for (int trial = 0; trial < 3; ++trial) {
    const double a = dice.between(-0.1, 0.1), b = dice.between(-0.1, 0.1), c = dice.between(-0.1, 0.1);
    const auto check = [&](int dim, const std::string& shape, double volume) {
      const Flow flow(two_gases(dim, of_b(shape)));
      EXPECT_NEAR(flow.initial.volumes[1] / volume, 1, 2e-4) << shape;
      EXPECT_LT(max_distance(flow["pressure"], 1), 1e-13) << shape;
    };
    check(1, fmt::format(R"("ball": {{"center": [{}], "radius": 1}})", a), 2);
    check(2, fmt::format(R"("ball": {{"center": [{}, {}], "radius": 1}})", a, b), pi);
    check(3, fmt::format(R"("ball": {{"center": [{}, {}, {}], "radius": 1}})", a, b, c), 4 * pi / 3);
    check(3, fmt::format(R"("ellipsoid": {{"center": [{}, {}, {}], "radii": [1, 1.3, 1.1]}})", a, b, c),
          4 * pi / 3 * 1.43);
    check(3, fmt::format(R"("box": {{"lower": [{}, {}, {}], "upper": [1.03, 1.03, 1.03]}})", a, b, c),
          (1.03 - a) * (1.03 - b) * (1.03 - c));
    check(2, fmt::format(R"("half_space": {{"point": [{}, 0], "normal": [2, 1]}})", a), 3 * (1.5 - a));
    check(2, fmt::format(R"("where": "{} + 0.4*sin(2*pi*x/3) - y")", b), 3 * (1.5 + b));
    check(2, fmt::format(R"("polygon": {{"points": [[-1, -1], [1, -1], [{}, 1.2]]}})", a), 2.2);
    // This one is hollow, runs clockwise, and repeats its first corner.
    check(2, fmt::format(R"("polygon": {{"points": [[-1, -1], [-1, 1], [1, 1], [{}, {}], [1, -1], [-1, -1]]}})", a, b),
          3 + a);
  }
}

TEST(Painter, APolygonThatMeetsItselfIsRefused) {
  const auto with_corners = [](const std::string& points, int dim = 2) {
    return refusal(two_gases(dim, of_b(R"("polygon": {"points": )" + points + "}")));
  };
  EXPECT_THAT(with_corners("[[0, 0], [1, 1], [1, 0], [0, 1]]"),
              HasSubstr("the edge from (0, 0) to (1, 1) meets that from (1, 0) to (0, 1)"));
  EXPECT_THAT(with_corners("[[0, 0], [1, 0], [1, 1], [0.5, 0], [0, 1]]"), HasSubstr("touches itself"));
  EXPECT_THAT(with_corners("[[0, 0], [0.5, 0.5], [1, 1]]"), HasSubstr("touches itself"));
  EXPECT_THAT(with_corners("[[0, 0], [1, 1], [0, 0]]"), HasSubstr("three different corners"));
  EXPECT_THAT(with_corners("[[0, 0], [1, 0], [0, 1]]", 3), HasSubstr("needs a 2D grid"));
}

TEST(Painter, LeavesNoGapBetweenBoxesThatMeetInsideACell) {
  const Flow flow(two_gases(2, of_b(R"("box": {"lower": [-2, -2], "upper": [0.033, 2]})") + "," +
                                   of_b(R"("box": {"lower": [0.033, -2], "upper": [2, 2]})")));
  EXPECT_EQ(max_distance(flow["volume_fraction_b"], 1), 0);
}

TEST(Painter, KeepsTheEnergyOfAChargeSmallerThanACell) {
  const Flow flow(two_gases(
      2, R"({"box": {"lower": [0.01, 0.01], "upper": [0.02, 0.03]}, "material": "a", "density": 1, "pressure": 1e6})"));
  EXPECT_NEAR(flow.initial.energy, (9 + 2e-4 * (1e6 - 1)) / 0.4, 1e-9);
}

TEST(Painter, PaintsInOrderAndTakesShares) {
  const Flow flow(
      two_gases(1, of_b(R"("share": "0.5 + x/3")") +
                       R"(, {"box": {"lower": [1], "upper": [2]}, "material": "a", "density": 2, "pressure": "1/x"})"));
  EXPECT_LT(max_distance(flow["volume_fraction_b"],
                         flow.at_centers([](const Point& x) { return x[0] > 1 ? 0 : 0.5 + x[0] / 3; })),
            1e-14);
  EXPECT_LT(max_distance(flow["pressure"], flow.at_centers([](const Point& x) { return x[0] > 1 ? 1 / x[0] : 1; })),
            1e-13);
}

TEST(Painter, ShockTakesTheStateJustAheadOfItsFront) {
  const Flow flow(two_gases(2, R"({"where": "y", "material": "a", "density": 4, "pressure": 1, "velocity": [0.5, 0.1]},
                                  {"shock": {"at": 0, "toward": "+x", "mach": 2}})"));
  const auto expected = [&](double behind_factor, double upper, double lower) {
    return flow.at_centers([=](const Point& x) { return (x[1] > 0 ? upper : lower) * (x[0] < 0 ? behind_factor : 1); });
  };
  EXPECT_LT(max_distance(flow["density"], expected(8.0 / 3, 4, 1)), 1e-12);  // the normal-shock relations at Mach 2
  EXPECT_LT(max_distance(flow["pressure"], expected(4.5, 1, 1)), 1e-12);
  EXPECT_NEAR(flow["velocity_x"][30 * 29], 0.5 + 1.25 * std::sqrt(1.4 / 4), 1e-12);
  EXPECT_NEAR(flow["velocity_y"][30 * 29], 0.1, 1e-14);
}

/// Regions that lie outside the grid make the list long enough to be searched by its tree, and change nothing else.
TEST(Painter, GivesTheSameBitsAmongManyRegions) {
  Dice dice;
  for (int dim = 1; dim <= 3; ++dim) {
    const auto ball = [&](double low, double high) {
      std::vector<double> center(dim);
      for (double& x : center) x = dice.between(low, high);
      return of_b(fmt::format(R"("ball": {{"center": [{}], "radius": 0.3}})", fmt::join(center, ", "))) + ", ";
    };
    std::string few, many;
    for (int k = 0; k < 6; ++k) {
      const std::string inside = ball(-1.5, 1.5);
      few += inside;
      many += ball(5, 9) + inside + ball(-9, -5);
    }
    const std::string shock = R"({"shock": {"at": 0.1, "toward": "+x", "pressure": 3}})";
    const Words coarse = {dim == 3 ? "grid.cells=[8, 6, 5]" : "time.end=1"};
    EXPECT_EQ(max_distance(Flow(two_gases(dim, many + shock), coarse)["density"],
                           Flow(two_gases(dim, few + shock), coarse)["density"]),
              0);
  }
}

TEST(Painter, RoundShockRunsOutwardAndDecays) {
  const Flow flow(
      two_gases(2, R"({"shock": {"ball": {"center": [0, 0], "radius": 1.2}, "pressure": 11, "decay": 0.5}})"));
  const std::size_t cell = 30 * 19 + 22;  // at (0.75, 0.45)
  const double p = 1 + 10 * std::exp(-(1.2 - std::hypot(0.75, 0.45)) / 0.5);
  EXPECT_NEAR(flow["pressure"][cell], p, 1e-7);
  EXPECT_NEAR(flow["density"][cell], (6 * p + 1) / (p + 6), 1e-7);
  EXPECT_NEAR(flow["velocity_y"][cell] / flow["velocity_x"][cell], 0.6, 1e-7);
  EXPECT_GT(flow["velocity_x"][cell], 0);
}

TEST(Painter, ABallFarSmallerThanACellGetsItsVolume) {
  for (const double radius : {0.03, 0.005, 1e-5}) {
    const Flow flow(two_gases(3, fmt::format(R"({{"ball": {{"center": [0.43, 0.56, 0.61], "radius": {}}},
                                                "material": "b", "density": 1, "pressure": 1}})",
                                             radius)));
    EXPECT_NEAR(flow.initial.masses[1] / (4 * pi / 3 * std::pow(radius, 3)), 1, 0.01) << radius;
  }
}

TEST(Painter, NamesThePlaceWhereAFormulaGoesWrong) {
  EXPECT_THAT(refusal(two_gases(1, R"({"material": "a", "density": "1 - x", "pressure": 1})")),
              AllOf(HasSubstr("initial.1"), HasSubstr("x = 1.05"), HasSubstr("density must be positive")));
  EXPECT_THAT(refusal(two_gases(1, of_b(R"("share": "x")"))), HasSubstr("share must be from 0 to 1"));
  EXPECT_THAT(refusal(two_gases(1, of_b(R"json("where": "sqrt(x)")json"))), HasSubstr("no value"));
  EXPECT_THAT(refusal(two_gases(1, R"({"shock": {"at": 0, "toward": "+x", "pressure": 0.5}})")),
              HasSubstr("must be above the 1 ahead"));
}

}  // namespace
}  // namespace shockmix
