#include "support/flow.hpp"

namespace shockmix {
namespace {

void expect_same_bits_when_cut(const std::string& source, const Words& settings, const std::vector<Int3>& cuts) {
  Flow whole(source, settings);
  whole.run();
  for (const Int3& block_cells : cuts) {
    Flow cut(source, settings, [&](Problem problem) {
      problem.block_cells = block_cells;
      return make_solver(problem);
    });
    cut.run();
    EXPECT_EQ(cut.simulation.time(), whole.simulation.time());
    for (const std::string& field : whole.setup.output.fields)
      EXPECT_EQ(max_distance(cut[field], whole[field]), 0) << field;
    EXPECT_NEAR(cut.simulation.totals().energy / whole.simulation.totals().energy, 1, 1e-13);
  }
}

TEST(Blocks, GiveTheSameBitsAsOneBlock) {
  expect_same_bits_when_cut("helium-cylinder", {"grid.cells=[503,47]", "time.end=1.5e-4"},
                            {{128, 16, 0}, {251, 23, 0}, {61, 0, 0}});
}

TEST(Blocks, GiveTheSameBitsAtEveryKindOfBoundary) {
  expect_same_bits_when_cut("helium-sphere",
                            {"grid.cells=[37,11,9]", "time.max_steps=40", "output.images=[]",
                             R"(boundaries={"x": ["outflow", "inflow"], "y": "periodic", "z": ["wall", "inflow"]})"},
                            {{9, 5, 4}, {36, 1, 8}});
}

TEST(Blocks, GiveTheSameBitsInTaitWater) {
  expect_same_bits_when_cut("air-cavity", {"grid.cells=[75,31]"}, {{19, 14, 0}});
}

TEST(Tiles, CoverLongThinGridsExactlyOnce) {
  const std::string gas =
      R"({"materials": {"gas": {"eos": "ideal", "gamma": 1.4}}, "grid": {"lower": [0, 0], "upper": [1, 1]},
    "initial": [{"material": "gas", "density": "1 + x + 2*y", "pressure": 1}], "time": {"end": 1, "max_steps": 3}})";
  for (const std::string cells : {"[2,131072]", "[131072,2]", "[4089,129]", "[1,1]"}) {
    Flow flow(gas, {"grid.cells=" + cells});
    EXPECT_LT(max_distance(flow.run()["density"], flow.at_centers([](const Point& x) { return 1 + x[0] + 2 * x[1]; })),
              1e-12)
        << cells;
    EXPECT_NEAR(flow.simulation.totals().mass, 2.5, 1e-12) << cells;
  }
}

}  // namespace
}  // namespace shockmix
