#include "support/flow.hpp"

namespace shockmix {
namespace {

void expect_masses_kept(const Flow& flow) {
  ASSERT_EQ(flow.initial.masses.size(), flow.setup.materials.size());
  for (std::size_t k = 0; k < flow.initial.masses.size(); ++k)
    EXPECT_NEAR(flow.simulation.totals().masses[k] / flow.initial.masses[k], 1, 1e-12);
}

TEST(ClosedBox, KeepsEachMassAndTheEnergy) {
  for (const std::string& limiter : all_limiters) {
    SCOPED_TRACE(limiter);
    for (const auto& [name, cells] :
         WordTable<std::string>{{"helium-cylinder", "[200,20]"}, {"helium-sphere", "[40,10,10]"}}) {
      Flow flow(name, {"grid.cells=" + cells, "boundaries.x=wall", "scheme.limiter=" + limiter});
      expect_masses_kept(flow.run());
      EXPECT_NEAR(flow.simulation.totals().energy / flow.initial.energy, 1, 1e-12);
    }
  }
}

TEST(ClosedBox, KeepsEachMassWithTaitWater) {
  Flow flow("water-ring", {"grid.cells=[50,50]", "boundaries.x=wall", "boundaries.y=wall"});
  expect_masses_kept(flow.run());
}

TEST(ClosedBox, PeriodicOneKeepsItsMomentum) {
  Flow flow("helium-cylinder", {"grid.cells=[200,20]", "boundaries.x=periodic", "boundaries.y=periodic",
                                "initial.1.velocity=[0,80]", "output.images=[]"});
  flow.run();
  for (int axis = 0; axis < 2; ++axis)
    EXPECT_NEAR(flow.simulation.totals().momentum[axis] / flow.initial.momentum[axis], 1, 1e-12);
  EXPECT_NEAR(flow.initial.momentum[1], 80 * 0.2228 * pi * 0.025 * 0.025 / 2, 1e-5);
}

}  // namespace
}  // namespace shockmix
