// The drops have radius, density and surface tension 1, so the capillary speed is 1 too.
#include <fmt/format.h>

#include <numeric>

#include "blocks/forest.hpp"
#include "support/flow.hpp"

namespace shockmix {
namespace {

/// Returns the mean pressure where a material fills the cells.
double pressure_in(const Flow& flow, const std::string& material) {
  const Values p = flow["pressure"], a = flow["volume_fraction_" + material];
  double sum = 0, cells = 0;
  for (std::size_t n = 0; n < p.size(); ++n) {
    sum += a[n] > 0.99 ? p[n] : 0;
    cells += a[n] > 0.99 ? 1 : 0;
  }
  return sum / cells;
}

/// The jump is a mean over the last quarter of the run, as sound rings in the drop.
void expect_laplaces_jump(double jump, const Words& settings) {
  SCOPED_TRACE(testing::PrintToString(settings));
  Flow flow("laplace-drop", concat(Words{fmt::format("parameters.jump={}", jump), "materials.liquid.bulk_viscosity=0",
                                         "output=null", "expect=null"},
                                   settings));
  double mean = 0, fastest = 0;
  for (int sample = 0; sample < 100; ++sample) {
    const double time = flow.setup.time.end * (0.75 + sample / 400.0);
    while (flow.simulation.time() < time) flow.simulation.step_toward(time);
    mean += (pressure_in(flow, "liquid") - pressure_in(flow, "gas")) / 100;
    fastest = max(fastest, max_distance(flow["speed"], 0));
  }
  testing::Test::RecordProperty(testing::PrintToString(settings), fmt::format("{} {}", mean / jump, fastest));
  EXPECT_NEAR(mean, jump, 0.01 * jump);
  EXPECT_LT(fastest, 0.06);  // An independent prototype has 0.034 with THINC, and 0.043 without.
}

TEST(SurfaceTension, ACylinderHasLaplacesJump) {
  for (const Words& scheme :
       {Words{}, {"scheme.sharpen=none"}, {"model=volume-fraction"}, {"scheme.order=5"}, {"scheme.precision=single"}})
    expect_laplaces_jump(1, scheme);
  if (Forest::is_available())
    expect_laplaces_jump(1, {"grid.cells=[16,16]", "refine.levels=1", "refine.block_cells=[8,8]", "time.end=1"});
}

TEST(SurfaceTension, ASphereHasLaplacesJump) {
  expect_laplaces_jump(2, {"grid.geometry=axisymmetric"});
  expect_laplaces_jump(2, {R"(grid={"lower": [0], "upper": [2], "cells": [32], "geometry": "spherical"})",
                           "boundaries.y=null", "initial.1.ball.center=[0]"});
  expect_laplaces_jump(2, {R"(grid={"lower": [0, 0, 0], "upper": [2, 2, 2], "cells": [32, 32, 32]})",
                           "boundaries.z=wall", "initial.1.ball.center=[0,0,0]"});
}

/// Returns the time between the first and the third zero of the drop's moment, sum a (w x^2 - y^2) dV.
double period_of(const Words& settings) {
  Flow flow("oscillating-drop", settings);
  const bool is_sphere = flow.setup.problem.grid.geometry != Geometry::cartesian;
  const Values weights = flow.at_centers(
      [&](const Point& x) { return is_sphere ? (2 * x[0] * x[0] - x[1] * x[1]) * x[1] : x[0] * x[0] - x[1] * x[1]; });
  Values zeros;
  double before = 1;
  for (int sample = 0; sample < 400 && zeros.size() < 3; ++sample) {
    while (flow.simulation.time() < 0.01 * sample) flow.simulation.step_toward(0.01 * sample);
    const Values a = flow["volume_fraction_liquid"];
    const double moment = std::inner_product(a.begin(), a.end(), weights.begin(), 0.0);
    if (moment * before < 0) zeros.push_back(0.01 * (sample - moment / (moment - before)));
    before = moment;
  }
  return zeros.size() == 3 ? zeros[2] - zeros[0] : not_a_number;
}

TEST(SurfaceTension, ADropOscillatesWithRayleighsPeriod) {
  const double cylinder = period_of({}) / (2 * pi * std::sqrt(1.001 / 6));
  const double sphere = period_of({"grid.geometry=axisymmetric", "initial.1.pressure=3",
                                   "initial.1.where=1 + 0.025*(3*cos(atan2(y, x))^2 - 1) - sqrt(x^2 + y^2)"}) /
                        (2 * pi * std::sqrt((3 + 2e-3) / 24));
  RecordProperty("periods", fmt::format("{} {}", cylinder, sphere));
  EXPECT_NEAR(cylinder, 1, 0.015);
  EXPECT_NEAR(sphere, 1, 0.015);
}

}  // namespace
}  // namespace shockmix
