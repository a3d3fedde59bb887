// Violent flows in closed boxes, with default settings, for every model and method that can carry their materials.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/materials.hpp"
#include "support/schemes.hpp"

namespace shockmix {
namespace {

struct HardFlow {
  std::string name;
  Words materials;
  std::string initial;
  double end;
};

std::ostream& operator<<(std::ostream& out, const HardFlow& flow) { return out << flow.name; }

std::string region(const std::string& shape, const std::string& material, double density, double pressure,
                   const std::string& u = "0") {
  return fmt::format(R"({{{}"material": "{}", "density": {}, "pressure": {}, "velocity": ["{}", 0]}},)", shape,
                     material, density, pressure, u);
}

const std::string drop = R"("ball": {"center": [0.5, 0], "radius": 0.15}, )";

const HardFlow hard_flows[] = {
    {"StrongShockOnDrop",
     {"air", "water"},
     region("", "air", 1.2, 1e5) + region(drop, "water", 1000, 1e5) +
         R"({"shock": {"at": 0.3, "toward": "+x", "mach": 10}})",
     2e-4},
    {"NearVacuum", {"air"}, region("", "air", 1, 1e4, "x < 0.5 ? -2000 : 2000"), 1.5e-4},
    {"GasLeavesWallAtMach6", {"air"}, region("", "air", 1.4, 1e4, "600"), 8e-4},
    {"DensityRatioOfAMillion", {"air"}, region("", "air", 1e-3, 1e2) + region(drop, "air", 1e3, 1e8), 2e-4},
    {"ExplosionUnderSurface",
     {"air", "water"},
     region("", "water", 1000, 1e5) + region(R"("where": "y - 0.3", )", "air", 1.2, 1e5) +
         region(drop, "air", 1250, 1e9),
     2e-4},
    {"LiquidBurstsIntoThinGas",
     {"air", "water"},
     region("", "air", 0.01, 1e3) + region(drop, "water", 1900, 1e10),
     3e-5},
    {"MetalReleasedIntoAir",
     {"air", "copper"},
     region("", "air", 1.2, 1e5) + region(drop, "copper", 9479, 1.1e10),
     3e-5},
    {"ProductsReleasedIntoAir",
     {"air", "products"},
     region("", "air", 1.2, 1e5) + region(drop, "products", 2485, 3.7e10),
     3e-5},
};

class Hard : public testing::TestWithParam<HardFlow> {};

TEST_P(Hard, FinishesAndConserves) {
  const HardFlow& hard = GetParam();
  const std::string text =
      fmt::format(R"({{"materials": {}, "grid": {{"lower": [0, 0], "upper": [1, 0.5], "cells": [64, 32]}},
    "boundaries": {{"x": "wall", "y": "wall"}}, "time": {{"end": {}, "max_steps": 5000}}, "initial": [{}]}})",
                  materials_json(hard.materials), hard.end, hard.initial);
  const bool stiffened_gases = !contains(hard.materials, "copper") && !contains(hard.materials, "products");
  std::vector<Words> schemes = {{},
                                {"scheme.sharpen=thinc"},
                                {"scheme.precision=single"},
                                {"scheme.method=runge-kutta"},
                                {"scheme.order=5"},
                                {"scheme.order=5", "scheme.precision=single"}};
  if (stiffened_gases)
    schemes.insert(schemes.end(), {{"model=gamma-transport"},
                                   {"model=mixture-van-der-waals"},
                                   {"model=mixture-van-der-waals", "scheme.method=unsplit"}});
  schemes.insert(schemes.end(),
                 {{"model=mixture-mie-gruneisen"}, {"model=mixture-mie-gruneisen", "scheme.method=unsplit"}});
  std::string fallbacks;
  for (const Words& scheme : schemes) {
    SCOPED_TRACE(fmt::format("{}", fmt::join(scheme, " ")));
    Flow flow(text, scheme);
    EXPECT_NO_THROW(flow.run());
    EXPECT_EQ(flow.simulation.time(), hard.end);
    EXPECT_LT(largest_drift(flow), flow.setup.problem.scheme.single ? 1e-4 : 1e-12);
    fallbacks += fmt::format("{} ", flow.simulation.totals().counters.fallbacks);
  }
  RecordProperty("fallbacks", fallbacks);
}

INSTANTIATE_TEST_SUITE_P(Flows, Hard, testing::ValuesIn(hard_flows), testing::PrintToStringParamName());

/// Products whose mass and fraction are limited apart gain the density of the unburnt charge in cells of water.
/// The charge has 15 cells to its radius; docs/models.md states that limit.
TEST(UnderwaterCharge, ExpandsWithoutAFallbackWhateverTheWaterAndTheScheme) {
  for (const std::string water : {"tait", "stiffened", "linear-shock"}) {
    for (const std::string geometry : {"cartesian", "axisymmetric", "spherical"}) {
      for (const std::string scheme : {"{}", R"({"limiter": "superbee"})", R"({"method": "runge-kutta"})",
                                       R"({"solver": "ricca"})", R"({"order": 5})"}) {
        SCOPED_TRACE(fmt::format("{} {} {}", water, geometry, scheme));
        Flow flow("underwater-charge", {"materials.water=water-" + water, "grid.geometry=" + geometry,
                                        "scheme=" + scheme, "grid.cells=[600]"});
        EXPECT_NO_THROW(flow.run());
        EXPECT_EQ(flow.simulation.totals().counters.fallbacks, 0);
      }
    }
  }
}

}  // namespace
}  // namespace shockmix
