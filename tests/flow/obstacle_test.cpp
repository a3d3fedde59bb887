#include <fmt/format.h>

#include <algorithm>

#include "blocks/forest.hpp"
#include "geometry/cell_set.hpp"
#include "support/flow.hpp"

namespace shockmix {
namespace {

using testing::HasSubstr;

const std::string tank = R"({
  "materials": {"gas": {"eos": "ideal", "gamma": 1.4}},
  "grid": {"lower": [0, 0], "upper": [1, 1], "cells": [100, 100]},
  "boundaries": {"x": "wall", "y": "wall"},
  "obstacles": {"body": {"ball": {"center": [0.5, 0.48], "radius": 0.2}}},
  "initial": [{"material": "gas", "density": 1, "pressure": 1},
              {"box": {"lower": [0, 0], "upper": [0.2, 1]}, "material": "gas", "density": 4, "pressure": 10}],
  "time": {"end": 1}})";

Values in_fluid(const Flow& flow, const std::string& field) {
  const Values all = flow[field], solid = flow["solid"];
  Values fluid;
  for (std::size_t n = 0; n < all.size(); ++n) {
    if (solid[n] == 0) fluid.push_back(all[n]);
    EXPECT_TRUE(solid[n] == 0 || std::isnan(all[n]));
  }
  return fluid;
}

Values measured(Flow& flow) {
  Values row;
  flow.simulation.prepare_measures();
  flow.simulation.measure(row, true);
  return row;
}

TEST(CellSets, HoldJustTheCellsOfTheirBoxes) {
  Dice dice;
  const auto any_box = [&] {
    return CellBox{make_vec<3>([&](int) { return int(dice.between(0, 6)); }),
                   make_vec<3>([&](int) { return int(dice.between(1, 5)); })};
  };
  for (int trial = 0; trial < 200; ++trial) {
    const std::vector<CellBox> boxes = {any_box(), any_box(), any_box()};
    const CellSet set(boxes);
    const CellBox window = any_box();
    const std::vector<CellBox> gaps = set.outside(window);
    const auto holders = [](const std::vector<CellBox>& list, const Int3& cell) {
      return std::count_if(list.begin(), list.end(),
                           [&](const CellBox& box) { return box.intersection({cell}).size() > 0; });
    };
    bool meets = false;
    for_each_cell(window, [&](const Int3& cell) {
      EXPECT_EQ(set.has(cell), holders(boxes, cell) > 0);
      EXPECT_EQ(holders(gaps, cell), set.has(cell) ? 0 : 1);
      meets = meets || set.has(cell);
    });
    EXPECT_EQ(set.meets(window), meets);
  }
}

TEST(Obstacles, LeakLittleAndSayHowMuch) {
  Flow flow(tank);
  const double gain = flow.run().simulation.totals().mass - flow.initial.mass;
  EXPECT_LT(std::abs(gain) / flow.initial.mass, 0.015);
  EXPECT_NEAR(flow.simulation.leaked_mass() / gain, 1, 1e-9);
  EXPECT_NEAR(flow.initial.volumes[0], 1 - pi * 0.04, 1e-3);
}

TEST(Obstacles, CountTheirLeakInEveryGeometryAndScheme) {
  std::vector<Words> variants = {
      {"grid.geometry=axisymmetric", "obstacles.body.ball.center=[0.5,0]"},
      {"boundaries.y=periodic", "obstacles.body.ball.center=[0.5,0.05]"},
      {"scheme.order=5", "scheme.shock_fix=on"},
      {"model=mixture-van-der-waals", "scheme.method=unsplit"},
      {R"(grid.stretch={"x":{"core":[0.2,0.7]},"y":{"core":[0,0.6]}})"},
      {R"(obstacles.step={"box":{"lower":[0.55,0],"upper":[1,0.4]}})"},
      {R"(grid={"lower":[0,0,0],"upper":[1,1,0.5],"cells":[20,20,10]})", "boundaries.z=wall",
       "obstacles.body.ball.center=[0.5,0.5,0]", R"(initial.1.box={"lower":[0,0,0],"upper":[0.2,1,1]})"}};
  if (Forest::is_available()) variants.push_back({"grid.cells=[16,16]", "refine.levels=2", "refine.block_cells=[8,8]"});
  for (const Words& settings : variants) {
    SCOPED_TRACE(testing::PrintToString(settings));
    Flow flow(tank, concat(Words{"grid.cells=[40,40]", "time.end=0.3"}, settings));
    const double gain = flow.run().simulation.totals().mass - flow.initial.mass;
    EXPECT_NEAR(flow.simulation.leaked_mass(), gain, 1e-12);
    EXPECT_LT(std::abs(gain), 0.03 * flow.initial.mass);
  }
}

TEST(Obstacles, LeaveAFluidAtRestAndFeelOnlyItsExcessPressure) {
  Flow flow(tank, {"initial.1.box.upper=[1,1]", "time.end=0.1",
                   R"(obstacles.floor={"box":{"lower":[0.1,-1],"upper":[0.4,0.1]}})"});
  EXPECT_EQ(max_distance(in_fluid(flow.run(), "speed"), 0), 0);
  EXPECT_LT(max_distance(measured(flow), {0, 0, 0, -9 * 0.3}), 1e-12);
}

TEST(Obstacles, OnGridLinesAreWalls) {
  const Words ball = {
      R"(initial.1={"ball":{"center":[0.4,0.3],"radius":0.15},"material":"gas","density":4,"pressure":10})",
      "time.end=0.3"};
  Flow blocked(tank, concat(ball, Words{"grid.cells=[40,40]",
                                        R"(obstacles.body={"half_space":{"point":[0.75,0],"normal":[1,0]}})"}));
  Flow walled(tank, concat(ball, Words{"grid.cells=[30,40]", "grid.upper=[0.75,1]", "obstacles=null"}));
  EXPECT_LT(max_distance(in_fluid(blocked.run(), "pressure"), walled.run()["pressure"]), 1e-9);
}

TEST(Obstacles, LetWaterAndAirSlideAlongARampAtOnePressure) {
  Flow flow(tank, {R"(materials={"gas":"air","water":"water-stiffened"})", "grid.cells=[50,50]", "boundaries=null",
                   "time.end=3e-4", R"(obstacles.body={"half_space":{"point":[0,0.2],"normal":[0.25,-1]}})",
                   "scheme.sharpen=none",
                   R"(initial=[{"material":"gas","density":1.2,"pressure":1e5,"velocity":[100,25]},
                      {"ball":{"center":[0.4,0.3],"radius":0.2},"material":"water","density":1000,"pressure":1e5,"velocity":[100,25]}])"});
  EXPECT_LT(max_distance(in_fluid(flow.run(), "pressure"), 1e5), 1e-2);
}

TEST(Obstacles, AndSourcesKeepTheirBitsWhateverIsSkippedOrFused) {
  const Words wide = {"grid.cells=[400,100]", "grid.upper=[4,1]", "obstacles.body.ball.center=[0.8,0.48]",
                      "time.end=0.25", R"j(sources.s={"point":[2,0.5],"volume_rate":"0.1*max(t - 0.1, 0)"})j"};
  Flow quick(tank, wide),
      plain(tank, concat(wide, Words{"scheme.skip_quiet=false", "scheme.min_pressure=-1", "scheme.safeguards=off"}));
  EXPECT_EQ(max_distance(in_fluid(quick.run(), "density"), in_fluid(plain.run(), "density")), 0);
  EXPECT_NEAR(quick.simulation.totals().energy / plain.simulation.totals().energy, 1, 1e-13);
  EXPECT_LT(quick.simulation.totals().counters.cell_updates, 0.9 * plain.simulation.totals().counters.cell_updates);
}

TEST(Obstacles, AreLeftOutOfProbesFrontsAndRegions) {
  Flow flow(
      tank,
      {R"(measure={"probes":{"in":[0.5,0.5]},"regions":{"all":{}},"fronts":{"f":{"from":[1,0.5],"to":[0,0.5],"field":"pressure","level":5.5}}})"});
  const Values row = measured(flow);
  EXPECT_TRUE(std::isnan(row[0]));
  EXPECT_NEAR(row[4], 0.8, 1e-12);
  EXPECT_NEAR(row[6] / flow.initial.mass, 1, 1e-13);
}

TEST(Obstacles, AreRefusedWithTheirCause) {
  for (const char* thin : {R"({"box":{"lower":[0.3,0.3],"upper":[0.35,0.8]}})",
                           R"j({"where":"min(0.025 - abs(x - y)/sqrt(2), 0.3 - abs(x - 0.5))"})j"})
    EXPECT_THAT(refusal(tank, {std::string("obstacles.body=") + thin}),
                HasSubstr("obstacles.body: the body is nowhere 6 cells thick"));
  EXPECT_EQ(refusal(tank, {R"(obstacles.body={"box":{"lower":[0.3,0],"upper":[0.36,0.03]}})"}),
            "the case was accepted");
  EXPECT_THAT(refusal(tank, {"obstacles.body.ball.center=[3,3]"}), HasSubstr("holds the centre of no cell"));
  EXPECT_THAT(refusal(tank, {"obstacles.body.ball.radius=3"}), HasSubstr("fill the whole grid"));
  EXPECT_THAT(refusal(tank, {R"(obstacles.body={"polygon":{"points":[[0,0],[1,1],[1,0],[0,1]]}})"}),
              HasSubstr("crosses or touches itself"));
  EXPECT_THAT(refusal(tank, {"physics.gravity=[0,-1]"}), HasSubstr("an obstacle cannot be combined with gravity"));
}

}  // namespace
}  // namespace shockmix
