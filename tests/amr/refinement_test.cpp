// Level edges must not show: not in the totals, not in an interface's pressure, and hardly in a shock.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ranks/world.hpp"
#include "support/materials.hpp"
#include "support/schemes.hpp"

namespace shockmix {
namespace {

class Refined : public testing::Test {
  void SetUp() override {
    if (mpi_version().empty()) GTEST_SKIP() << "this build has no p4est";
  }
};

const Words small_blocks = {"refine.levels=2", "refine.block_cells=[8,8]"};
/// Two levels in the middle of the unit square, whatever the flow does there.
const Words fixed_patch = concat(
    small_blocks, Words{"refine.shock=0", R"(refine.within={"box": {"lower": [0.4, 0.4], "upper": [0.6, 0.6]}})"});

std::vector<int> blocks_by_level(const Flow& flow) {
  std::vector<int> counts(flow.setup.problem.refine.levels + 1);
  for (const Leaf& leaf : flow.simulation.field().blocks()->leaves()) ++counts[leaf.level];
  return counts;
}

/// The cells themselves, not resampled.
Values in_blocks(const Flow& flow, const Quantity& quantity) {
  const FieldAccess& field = flow.simulation.field();
  Values values;
  for (int block = 0; block < field.blocks()->size(); ++block) {
    for (const OutputCell& cell : field.read_block(block, field.blocks()->cells(block)))
      values.push_back(quantity.of(cell, {}));
  }
  return values;
}

TEST_F(Refined, ConservesInAClosedBoxInEveryScheme) {
  const WordTable<Words> grids = {
      {blast_case(2, 27), small_blocks},
      {blast_case(2, 27), concat(small_blocks, Words{"grid.geometry=axisymmetric"})},
      {blast_case(2, 27), concat(fixed_patch, Words{"grid.geometry=axisymmetric"})},
      {blast_case(2, 27), concat(fixed_patch, Words{"boundaries.x=periodic", "refine.within.box.lower=[0,0]"})},
      {blast_case(3, 13),
       {"refine.levels=1", "refine.block_cells=[8,8,8]", "refine.shock=0",
        R"(refine.within={"ball": {"center": [0, 0, 0], "radius": 0.1}})"}}};
  for (const auto& [blast, settings] : grids) {
    for (const Words& scheme : all_schemes(blast == grids.back().first ? 3 : 2)) {
      SCOPED_TRACE(fmt::format("{}", fmt::join(concat(settings, scheme), " ")));
      Flow flow(blast, concat(settings, scheme, Words{"time.max_steps=25", "initial.1.ball.radius=0.45"}));
      EXPECT_GT(blocks_by_level(flow).back(), 0);
      EXPECT_LT(flow.simulation.field().blocks()->total_cells(),
                flow.setup.problem.grid.at_level(flow.setup.problem.refine.levels).all().size());
      EXPECT_LT(largest_drift(flow.run()), 1e-12);
    }
  }
}

TEST_F(Refined, ConservesThroughTheFallbackAtLevelEdges) {
  for (const Words& scheme : all_schemes(2)) {
    SCOPED_TRACE(fmt::format("{}", fmt::join(scheme, " ")));
    Flow flow(blast_case(2, 27), concat(fixed_patch, scheme,
                                        Words{"time.end=0.006", "initial.1.pressure=1", "initial.1.ball.radius=0.7",
                                              "initial.0.velocity=[40,40]", "initial.1.velocity=[-40,-40]"}));
    EXPECT_LT(largest_drift(flow.run()), 1e-12);
    if (variant_of(scheme).method == Method::unsplit || scheme[2] == "scheme.solver=roe") {
      EXPECT_GT(flow.simulation.totals().counters.fallbacks, 0);
    }
  }
}

TEST_F(Refined, CarriesADropAcrossLevelEdgesAtItsPressure) {
  double worst = 0;
  for (const Words& scheme : all_schemes(2)) {
    if (!takes_liquids(scheme)) continue;
    for (const Words& refine : {fixed_patch, concat(small_blocks, Words{"refine.levels=1"})}) {
      SCOPED_TRACE(fmt::format("{}", fmt::join(concat(refine, scheme), " ")));
      Flow flow(moving_drop, concat(refine, scheme));
      const double error = max_distance(in_blocks(flow.run(), {Quantity::pressure}), 1e5) / 1e5;
      EXPECT_LT(error, 1e-9);
      EXPECT_LT(max_distance(in_blocks(flow, {Quantity::velocity, 1}), 700), 1e-9 * 700);
      if (variant_of(scheme).method != Method::unsplit) {  // which overshoots on a uniform grid too
        EXPECT_LT(max_distance(in_blocks(flow, {Quantity::volume_fraction, 1}), 0.5), 0.5 + 1e-9);
      }
      worst = max(worst, error);
    }
  }
  RecordProperty("pressure", fmt::format("{:.2g}", worst));
}

// A captured shock that meets other cells sheds waves as it does when it starts, and they grow with its strength.
TEST_F(Refined, LetsAShockThroughLevelEdges) {
  const std::string tube =
      R"({"materials": {"air": {"eos": "ideal", "gamma": 1.4, "cv": 1}}, "parameters": {"mach": 1.22},
    "grid": {"lower": [0, 0], "upper": [1, 0.04], "cells": [100, 4]}, "boundaries": {"x": "outflow", "y": "wall"},
    "refine": {"levels": 2, "shock": 0, "block_cells": [8, 8], "within": {"box": {"lower": [0.45, 0], "upper": [0.55, 1]}}},
    "initial": [{"material": "air", "density": 1.4, "pressure": 1}, {"shock": {"at": 0.3, "toward": "+x", "mach": "mach"}}],
    "time": {"end": "0.6/mach"}})";
  std::string figures;
  for (const double mach : {1.22, 1.5}) {
    for (const Words& scheme : all_schemes(2)) {
      Flow flow(tube, concat(scheme, Words{fmt::format("parameters.mach={}", mach)}));
      Values behind;
      for (const OutputCell& cell : flow.run().simulation.field().read(2, {{0, 0, 0}, {310, 1, 1}}))
        behind.push_back(cell.pressure);
      const double exact = (7 * mach * mach - 1) / 6, error = max_distance(behind, exact) / exact;
      EXPECT_LT(error, 0.01) << mach << ' ' << fmt::format("{}", fmt::join(scheme, " "));
      figures += fmt::format("{:.2g} ", error);
    }
  }
  RecordProperty("left_behind", figures);
}

TEST_F(Refined, EverywhereGivesTheBitsOfTheFineGrid) {
  for (const Words& scheme : all_schemes(2)) {
    Flow refined(blast_case(2, 11),
                 concat(scheme, small_blocks, Words{"refine.shock=0", "boundaries.x=[inflow,outflow]"}));
    EXPECT_EQ(
        max_distance(refined.run().simulation.fields().read({"density"}, refined.setup.finest_grid().all())[0],
                     Flow(blast_case(2, 44), concat(scheme, Words{"boundaries.x=[inflow,outflow]"})).run()["density"]),
        0)
        << fmt::format("{}", fmt::join(scheme, " "));
  }
}

TEST_F(Refined, KeepsFrontsOnTheFinestLevel) {
  Flow flow("helium-cylinder", {"grid.cells=[160,16]", "refine.levels=2", "refine.block_cells=[8,8]"});
  const FieldAccess& field = flow.simulation.field();
  double fastest_jump = 0;
  while (flow.simulation.time() < 1.5e-4) {
    flow.simulation.step_toward(1);
    for (int block = 0; block < field.blocks()->size(); ++block) {
      if (field.blocks()->leaf(block).level == 2) continue;
      for (const OutputCell& cell : field.read_block(block, field.blocks()->cells(block))) {
        ASSERT_LT(min(cell.fraction[0], cell.fraction[1]), 1e-3);
        // Left of the bubble nothing stirs until the shock comes.
        if (field.blocks()->cells(block).at_level(field.blocks()->leaf(block).level, 0, 2).first[0] < 40)
          fastest_jump = max(std::abs(cell.pressure - 101325), fastest_jump);
      }
    }
  }
  EXPECT_LT(fastest_jump, 1);
  EXPECT_LT(field.blocks()->total_cells(), 640 * 64 / 2);
}

TEST_F(Refined, FindsADropSmallerThanABaseCell) {
  const Flow flow(blast_case(2, 16), {"refine.levels=4", "initial.1.pressure=1",
                                      R"(initial.1.ball={"center": [0.53, 0.53], "radius": 0.004})"});
  EXPECT_GT(blocks_by_level(flow).back(), 0);
  EXPECT_NEAR(flow.initial.volumes[1] / (pi * 0.004 * 0.004), 1, 0.01);
}

TEST_F(Refined, FindsAnImpactBeforeTheFirstStep) {
  const Words resting = {"refine.levels=2", "refine.interface=none", "initial.1.pressure=1"};
  EXPECT_EQ(blocks_by_level(Flow(blast_case(2, 16), resting)).back(), 0);
  const Flow flow(blast_case(2, 16), concat(resting, Words{"initial.1.velocity=[0,1]"}));
  EXPECT_GT(blocks_by_level(flow).back(), 0);
}

TEST_F(Refined, SkipsQuietBlocksWithTheSameBits) {
  const Words settings = {"grid.cells=[321,33]", "refine.levels=2", "time.end=7e-5"};
  Flow skipping("helium-cylinder", settings),
      computing("helium-cylinder", concat(settings, Words{"scheme.skip_quiet=false"}));
  EXPECT_EQ(max_distance(in_blocks(skipping.run(), {}), in_blocks(computing.run(), {})), 0);
  EXPECT_LT(skipping.simulation.totals().counters.cell_updates,
            0.99 * computing.simulation.totals().counters.cell_updates);
}

}  // namespace
}  // namespace shockmix
