// Shortcuts, launch shapes and the width of the ghost layer change no bits.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "blocks/forest.hpp"
#include "support/schemes.hpp"

namespace shockmix {
namespace {

TEST(SkipQuiet, ChangesNotOneBit) {
  const WordTable<Words> cases = {
      {"helium-cylinder", {"grid.cells=[701,67]", "time.end=1.5e-4"}},
      {"helium-cylinder",
       {"grid.cells=[701,67]", "time.end=1.5e-4", "boundaries.x=[inflow,wall]", "scheme.precision=single"}},
      {"helium-cylinder",
       {"grid.cells=[701,67]", "time.end=1e-4", "boundaries.x=periodic", "model=mixture-mie-gruneisen"}},
      {"helium-sphere-axisymmetric", {"grid.cells=[400,100]", "time.end=3e-5"}},
      {"helium-sphere", {"grid.cells=[200,50,35]", "time.max_steps=24"}},
      {"air-cavity", {"grid.cells=[375,150]", "time.max_steps=200"}},
      {"helium-cylinder", {"grid.cells=[701,67]", "time.end=1.2e-4", "scheme.order=5"}},
      {"helium-sphere", {"grid.cells=[200,50,35]", "time.max_steps=12", "scheme.order=5"}},
      {"air-cavity", {"grid.cells=[375,150]", "time.max_steps=100", "scheme.order=5"}},
      {"helium-cylinder",
       {"grid.cells=[701,67]", "time.end=1e-4", "materials.air.viscosity=0.1", "materials.air.conductivity=50"}},
      {"shocked-drop", {"grid.cells=[256,96]", "time.max_steps=100", "parameters.weber=5"}},
      {"sod", {"grid.cells=[2000]"}},
      {"point-blast", {"time.max_steps=500"}}};
  for (const auto& [name, settings] : cases) {
    Flow skipping(name, settings), computing(name, concat(settings, Words{"scheme.skip_quiet=false"}));
    const Totals &some = skipping.run().simulation.totals(), &all = computing.run().simulation.totals();
    EXPECT_LT(some.counters.cell_updates, 0.97 * all.counters.cell_updates) << name;
    EXPECT_EQ(skipping.simulation.time(), computing.simulation.time()) << name;
    EXPECT_NEAR(some.energy / all.energy, 1, 1e-13) << name;
    for (const std::string& field : skipping.setup.output.fields)
      EXPECT_EQ(max_distance(skipping[field], computing[field]), 0) << name << ' ' << field;
  }
}

// A floor that never acts switches off the sweeps without extras, the fused ones, and those for one material.
TEST(FastPaths, ChangeNotOneBit) {
  const WordTable<Words> cases = {
      {"helium-cylinder", {"grid.cells=[701,67]", "time.end=1.2e-4"}},
      {"helium-cylinder", {"grid.cells=[1100,60]", "time.end=7e-5", "scheme.precision=single"}},
      {"helium-cylinder", {"grid.cells=[601,130]", "time.max_steps=50", "parameters.mach=6", "parameters.R=0.1"}},
      {"water-column", {"grid.cells=[600,70]", "time.max_steps=100"}},
      {"helium-cylinder", {"grid.cells=[701,67]", "time.end=1e-4", "scheme.order=5", "scheme.splitting=second-order"}},
      {"helium-cylinder",
       {"grid.cells=[501,30]", "time.max_steps=150", "grid.stretch.x.core=[0.1,0.25]", "grid.stretch.y.core=[0,0.02]"}},
      {"helium-cylinder",
       {"grid.cells=[501,30]", "time.max_steps=100", "grid.stretch.x.core=[0.1,0.25]", "scheme.precision=single"}},
      {"helium-cylinder",
       {"grid.cells=[501,30]", "time.max_steps=60", "grid.stretch.x.core=[0.1,0.25]", "scheme.order=5"}},
      {"helium-sphere",
       {"grid.cells=[200,11,9]", "time.max_steps=40", "grid.stretch.x.core=[0.05,0.18]",
        "grid.stretch.z.core=[0,0.03]"}},
      {"helium-sphere", {"grid.cells=[300,11,9]", "time.max_steps=60"}}};
  for (const auto& [name, settings] : cases) {
    Flow fast(name, concat(settings, Words{"model=volume-fraction", "scheme.skip_quiet=false"})),
        general(name, concat(settings, Words{"model=volume-fraction", "scheme.min_pressure=-1e15"}));
    const Totals &a = fast.run().simulation.totals(), &b = general.run().simulation.totals();
    EXPECT_LT(max_distance({a.masses[0] / b.masses[0], a.masses[1] / b.masses[1], a.energy / b.energy}, 1), 1e-13)
        << name;
    for (const std::string& field : fast.setup.output.fields)
      EXPECT_EQ(max_distance(fast[field], general[field]), 0) << name << ' ' << field;
  }
}

TEST(FastPaths, FusedSweepsChangeNotOneBitOfARelaxedFlow) {
  const Words settings = {"grid.cells=[600,70]", "time.max_steps=100", "parameters.mach=3"};
  Flow fused("water-column", settings), apart("water-column", concat(settings, Words{"scheme.min_pressure=-1e15"}));
  EXPECT_EQ(max_distance(fused.run()["pressure"], apart.run()["pressure"]), 0);
}

TEST(GhostCells, AThirdLayerChangesNotOneBit) {
  const auto with_three_ghosts = [](Problem problem) {
    problem.least_ghosts = 3;
    EXPECT_EQ(plan_for(problem).ghosts, 3);
    return make_solver(problem);
  };
  std::vector<std::pair<int, Words>> grids = {
      {1, {"grid.geometry=spherical"}}, {2, {"boundaries.x=periodic"}}, {2, {"boundaries.y=[wall,inflow]"}}, {3, {}}};
  if (Forest::is_available()) grids.push_back({2, {"refine.levels=1", "refine.block_cells=[8,8]"}});
  for (const auto& [dim, grid] : grids) {
    for (const Words& scheme : all_schemes(dim)) {
      const Words settings = concat(grid, scheme, Words{"time.max_steps=20"});
      SCOPED_TRACE(fmt::format("{}D: {}", dim, fmt::join(settings, " ")));
      const std::string text = blast_case(dim, dim == 3 ? 12 : 28);
      Flow two(text, settings), three(text, settings, with_three_ghosts);
      ASSERT_EQ(plan_for(two.setup.problem).ghosts, 2);
      two.run();
      three.run();
      for (const std::string& field : two.setup.output.fields) EXPECT_EQ(max_distance(two[field], three[field]), 0);
    }
  }
}

TEST(LaunchShapes, ChangeNotOneBit) {
  const WordTable<Words> cases = {{"helium-cylinder", {"grid.cells=[301,67]", "time.end=1e-4"}},
                                  {"water-column", {"grid.cells=[200,70]", "time.max_steps=40"}},
                                  {"water-column", {"grid.cells=[200,70]", "time.max_steps=40", "scheme.order=5"}},
                                  {"helium-sphere", {"grid.cells=[60,21,19]", "time.max_steps=20"}}};
  for (const auto& [name, settings] : cases) {
    Flow usual(name, settings);
    usual.run();
    for (const LaunchShape& shape : {LaunchShape{true, 9}, {true, 256}, {false, 0}, {false, 9}}) {
      Flow shaped(name, settings, [&](Problem problem) {
        problem.launch_shape = shape;
        return make_solver(problem);
      });
      shaped.run();
      for (const std::string& field : usual.setup.output.fields)
        EXPECT_EQ(max_distance(usual[field], shaped[field]), 0) << name << ' ' << field << ' ' << shape.rows;
    }
  }
}

}  // namespace
}  // namespace shockmix
