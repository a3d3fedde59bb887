// Pressure relaxation. The shipped cases hold it to exact tubes and to the equation of Keller and Miksis.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ranks/world.hpp"
#include "support/materials.hpp"
#include "support/schemes.hpp"

namespace shockmix {
namespace {

const std::string water_slab = R"j({"materials": {"water": "water-stiffened", "air": "air"}, "time": {"end": 2e-3},
  "grid": {"lower": [0], "upper": [1], "cells": [200]}, "boundaries": {"x": "periodic"}, "initial": [
  {"material": "air", "density": "1.2*(1 + 0.8*sin(4*pi*x))", "pressure": 1e5, "velocity": [1000]},
  {"where": "0.5 - x", "material": "water", "density": "1004*(1 + 0.05*sin(6*pi*x))", "pressure": 1e5,
   "velocity": [1000]}]})j";

TEST(Relaxation, ASlabOfWaterInAirKeepsItsPressure) {
  const std::string slab = R"({"box": {"lower": [0.7], "upper": [0.85]}, "pressure": 1e5, "velocity": [1000], )";
  const Words third = {"materials.helium=helium", "initial.2=" + slab + R"("material": "helium", "density": 0.17})"};
  for (const std::string sharpen : {"thinc", "none"}) {
    for (const Words& more : {Words{"time.end=5e-3"}, concat(third, Words{"time.end=1e-3"})}) {
      Flow flow(water_slab, concat(more, Words{"scheme.sharpen=" + sharpen}));
      ASSERT_TRUE(flow.setup.problem.scheme.relaxes);
      EXPECT_LT(max_distance(flow.run()["pressure"], 1e5), 1e-9 * 1e5) << sharpen << ' ' << more[0];
    }
  }
}

TEST(Relaxation, SoundCrossesBubblyWaterAtWoodsSpeed) {
  // With a tenth of air, 1/(rho c^2) = 0.1/(1.4 p) + 0.9/(4.4 (p + p_inf)).
  const double rho = 900.12, modulus = 1 / (0.1 / 1.4e5 + 0.9 / (4.4 * 6.001e8)), c = std::sqrt(modulus / rho);
  const std::string wave = fmt::format(R"j("pressure": "1e5 + sin(2*pi*x)", "velocity": ["sin(2*pi*x)/{}"])j", rho * c);
  Flow flow(water_slab, {fmt::format(R"(initial=[{{"material": "water", "density": 1000, {0}}},
                                                 {{"material": "air", "density": 1.2, "share": 0.1, {0}}}])",
                                     wave),
                         "grid.cells=[100]", fmt::format("time.end={}", 0.75 / c)});
  const Values moved = flow.at_centers([](const Point& x) { return 1e5 + std::sin(2 * pi * (x[0] - 0.75)); });
  EXPECT_LT(mean_distance(flow.run()["pressure"], moved), 1e-3);
  EXPECT_LT(flow.simulation.step(), 100);
}

/// Returns the settings that turn blast_case() into a bubble of compressed air in a liquid or a solid.
Words bubble_in(const std::string& builtin, double density) {
  return {fmt::format(R"(materials={{"hot": "air", "air": "{}"}})", builtin),
          "time.end=3e-4",
          fmt::format("initial.0.density={}", density),
          "initial.0.pressure=1e5",
          "initial.1.density=100",
          "initial.1.pressure=1e8"};
}

TEST(Relaxation, ClosedBoxesConserveOnEveryKindOfGrid) {
  std::vector<std::pair<std::string, Words>> grids = {{blast_case(1, 100), {}},
                                                      {blast_case(1, 100), {"grid.geometry=spherical"}},
                                                      {blast_case(2, 24), {"grid.geometry=axisymmetric"}},
                                                      {blast_case(3, 10), {}}};
  if (!mpi_version().empty()) grids.push_back({blast_case(2, 24), {"refine.levels=1", "refine.block_cells=[8,8]"}});
  for (const auto& [text, settings] : grids) {
    for (const auto& [builtin, density] : WordTable<double>{{"water-stiffened", 1000},
                                                            {"water-noble-abel-stiffened", 998.2},
                                                            {"water-jwl", 1004},
                                                            {"water-linear-shock", 1000},
                                                            {"copper-cochran-chan", 8900}}) {
      SCOPED_TRACE(fmt::format("{} {}", builtin, fmt::join(settings, " ")));
      Flow flow(text, concat(bubble_in(builtin, density), settings));
      ASSERT_TRUE(flow.setup.problem.scheme.relaxes && flow.setup.problem.scheme.sharpen);
      EXPECT_LT(largest_drift(flow.run()), 1e-12);
      EXPECT_GT(flow.simulation.totals().volumes[0], flow.initial.volumes[0]);
    }
  }
}

TEST(Relaxation, SkippingQuietCellsKeepsTheBits) {
  const Words small = {"model=null", "grid.cells=[300,40]", "time.max_steps=80"};
  Flow skipping("air-cavity", small), whole("air-cavity", concat(small, Words{"scheme.skip_quiet=false"}));
  EXPECT_EQ(max_distance(skipping.run()["pressure"], whole.run()["pressure"]), 0);
  EXPECT_LT(skipping.simulation.totals().counters.cell_updates, whole.simulation.totals().counters.cell_updates);
}

TEST(Relaxation, AViolentCollapseComesAsCloseAsKellerAndMiksisHaveIt) {
  Flow flow("rayleigh-collapse", {"parameters.p_gas=1e5", "parameters.p_far=3.53e7", "parameters.n=50",
                                  "initial.0.pressure=p_far + (p_gas - p_far)*R/max(x, R)"});
  double least = infinity;
  while (!flow.simulation.finished()) {
    flow.simulation.step_toward(flow.setup.time.end);
    least = min(flow.simulation.totals().volumes[1], least);
  }
  EXPECT_NEAR(std::cbrt(least / flow.initial.volumes[1]), 0.076, 0.008);
}

}  // namespace
}  // namespace shockmix
