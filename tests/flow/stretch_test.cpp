// The expected figures are those of theory, or of an independent prototype where they are said to be.
#include <fmt/format.h>

#include "support/flow.hpp"

namespace shockmix {
namespace {

using testing::HasSubstr;

const std::string stretched_tube = R"({
  "materials": {"gas": {"eos": "ideal", "gamma": 1.4}},
  "grid": {"lower": [0], "upper": [3], "cells": [200], "stretch": {"x": {"core": [0, 1]}}},
  "initial": [{"material": "gas", "density": 1, "pressure": 1}, {"shock": {"at": 0.1, "toward": "+x", "pressure": 2}}],
  "time": {"end": 1.7}})";

const std::string stretched_box = R"({
  "materials": {"air": {"eos": "ideal", "gamma": 1.4}, "water": {"eos": "stiffened", "gamma": 4.4, "p_inf": 60}},
  "grid": {"lower": [-2, 0], "upper": [2, 3], "cells": [18, 11],
           "stretch": {"x": {"core": [-0.5, 0.5], "ratio": 1.2}, "y": {"core": [0, 0.6], "ratio": 1.15}}},
  "boundaries": {"x": "wall", "y": "wall"},
  "initial": [{"material": "air", "density": 1, "pressure": 1},
              {"ball": {"center": [0, 1.2], "radius": 0.7}, "material": "water", "density": 20, "pressure": 1},
              {"ball": {"center": [0, 0], "radius": 0.4}, "material": "air", "density": 4, "pressure": 60}],
  "time": {"end": 1}, "measure": {"regions": {"all": {}}}})";

TEST(StretchedGrids, EndOnTheirSidesAndNeverGrowByMoreThanTheRatio) {
  Dice dice;
  for (int trial = 0; trial < 50; ++trial) {
    const double ratio = dice.between(1.001, 1.2), from = dice.between(0.02, 1), to = dice.between(1.2, 2.98);
    const Grid grid =
        test_case(stretched_tube, {fmt::format(R"(grid.stretch.x={{"core":[{},{}],"ratio":{}}})", from, to, ratio)})
            .problem.grid;
    EXPECT_EQ(grid.core().count[0], 200);
    EXPECT_NEAR(grid.face(0, grid.core().first[0]), from, 1e-14);
    EXPECT_EQ(grid.face(0, 0), 0);
    for (int i = 0; i < grid.cells[0]; ++i) {
      EXPECT_NEAR(grid.face(0, i + 1) - grid.face(0, i), grid.width(0, i), 1e-13);
      EXPECT_NEAR(grid.place(0, grid.face(0, i + 0.25)), i + 0.25, 1e-9);
      const int inward = i < grid.core().first[0] ? i + 1 : i - 1;
      EXPECT_LE(grid.width(0, i) / grid.width(0, inward), ratio * (1 + 1e-9));
    }
  }
  // These are the prototype's counts.
  for (const auto& [ratio, cells] : {std::pair("1.05", 62), {"1.1", 38}, {"1.2", 24}})
    EXPECT_EQ(test_case(stretched_tube, {std::string("grid.stretch.x.ratio=") + ratio}).problem.grid.cells[0],
              200 + cells);
}

TEST(StretchedGrids, ConvergeAtSecondOrder) {
  const auto error = [](int cells) {
    Flow flow(
        stretched_tube,
        {fmt::format(
             R"(grid={{"lower":[0],"upper":[1],"cells":[{}],"stretch":{{"x":{{"core":[0.35,0.65],"ratio":{}}}}}}})",
             cells, 1 + 2.5 / cells),
         "boundaries.x=periodic", "time.end=1",
         R"j(initial=[{"material":"gas","density":"1 + 0.2*sin(2*pi*x)","pressure":1,"velocity":[1]}])j"});
    const Values first = flow["density"], last = flow.run()["density"];
    double total = 0;
    for (std::size_t i = 0; i < last.size(); ++i)
      total += flow.setup.problem.grid.width(0, int(i)) * std::abs(last[i] - first[i]);
    return total;
  };
  EXPECT_GT(std::log2(error(100) / error(400)) / 2, 1.9);
}

TEST(StretchedGrids, SendBackUnderThreeThousandthsOfAShock) {
  Flow flow(stretched_tube);
  while (flow.simulation.time() < 0.62) flow.simulation.step_toward(0.62);
  while (!flow.simulation.finished()) {
    flow.simulation.step_toward(1.7);
    ASSERT_NEAR(flow.simulation.base_cells({{180, 0, 0}})[0].pressure, 2, 0.003);
  }
}

TEST(StretchedGrids, ConserveAndKeepTheirMirrorSymmetry) {
  for (const Words& settings : std::vector<Words>{{},
                                                  {"grid.geometry=axisymmetric"},
                                                  {"scheme.order=5"},
                                                  {"scheme.shock_fix=on"},
                                                  {"model=mixture-van-der-waals"}}) {
    SCOPED_TRACE(testing::PrintToString(settings));
    Flow flow(stretched_box, settings);
    const Totals& totals = flow.run().simulation.totals();
    EXPECT_NEAR(totals.mass / flow.initial.mass, 1, 1e-13);
    EXPECT_NEAR(totals.energy / flow.initial.energy, 1, 1e-13);
    EXPECT_NEAR(totals.momentum[0], 0, 1e-8 * totals.mass);

    Values row;
    flow.simulation.prepare_measures();
    flow.simulation.measure(row, true);
    EXPECT_NEAR(row[0], flow.setup.problem.grid.geometry == Geometry::cartesian ? 12 : 36 * pi, 1e-11);
    EXPECT_NEAR(row[1] / totals.mass, 1, 1e-13);
  }
}

TEST(StretchedGrids, PaintAShapeWithItsVolume) {
  for (const char* shape : {R"({"ball":{"center":[0,1.2],"radius":0.7})", R"({"where":"0.49 - x^2 - (y - 1.2)^2")"}) {
    const Flow flow(stretched_box,
                    {fmt::format(R"(initial.1={},"material":"water","density":20,"pressure":1}})", shape)});
    EXPECT_NEAR(flow.initial.volumes[1] / (pi * 0.49), 1, 0.005);
  }
}

TEST(StretchedGrids, KeepAColumnAtRestUnderGravity) {
  Flow flow(stretched_box,
            {"initial.2=null", "physics.gravity=[0,-1]", "initial.0.hydrostatic=true",
             R"(initial.1={"where":"1.7 - y","material":"water","density":20,"pressure":1,"hydrostatic":true})"});
  EXPECT_LT(max_distance(flow.run()["speed"], 0), 1e-11);
}

TEST(StretchedGrids, AreRefusedWithTheirCause) {
  EXPECT_THAT(refusal(stretched_box, {"refine.levels=1"}),
              HasSubstr("a stretched grid cannot be combined with refinement"));
  EXPECT_THAT(refusal(stretched_box, {"materials.air.viscosity=1"}), HasSubstr("cannot be combined with viscosity"));
  EXPECT_THAT(refusal(stretched_box, {"scheme.method=runge-kutta"}),
              HasSubstr("a stretched grid needs the method split"));
  EXPECT_THAT(refusal(stretched_tube, {"grid.stretch.x.core=[0,4]"}), HasSubstr("must be on the grid, from 0 to 3"));
  EXPECT_THAT(refusal(stretched_tube, {"grid.stretch.x.core=[0.001,1]"}),
              HasSubstr("at least half a cell from that side"));
  EXPECT_THAT(refusal(stretched_tube, {"grid.stretch.x.ratio=1.3"}), HasSubstr("from 1.0001 to 1.2"));
}

}  // namespace
}  // namespace shockmix
