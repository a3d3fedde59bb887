// These flows have default settings, and the papers' schemes get them wrong or do not finish them.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "commands/exact/exact.hpp"
#include "support/ordinary_case.hpp"

namespace shockmix {
namespace {

double least(const Values& field) {
  return std::isnan(max_distance(field, 0)) ? not_a_number : *std::min_element(field.begin(), field.end());
}

/// Returns the place where the pressure last falls through a level.
double front(const Flow& flow, double level) {
  const Values p = flow["pressure"];
  for (std::size_t n = p.size() - 1; n > 0; --n) {
    if (p[n - 1] > level) return (double(n) - 0.5 + (p[n - 1] - level) / (p[n - 1] - p[n])) / double(p.size());
  }
  return not_a_number;
}

TEST(ThinGas, TheShockOfDetonationProductsRunsAtItsExactSpeed) {
  Flow flow(tube(fill("explosive-products-jwl", 2485.37, 3.7e10), fill("air"), 3.08e-5));
  const double exact = ExactSolution(flow.setup).riemann().right_wave.head * 3.08e-5;
  EXPECT_NEAR(front(flow.run(), 2e6) - 0.5, exact, 0.05 * exact);
}

TEST(ThinGas, NothingOutrunsTheEscapeSpeed) {
  Flow flow(tube(fill("air", 1, 1), fill("air", 1e-6, 1e-6), 0.07));
  EXPECT_LT(max_distance(flow.run()["velocity_x"], 0), 5 * std::sqrt(1.4));
}

TEST(ThinGas, AirBehindAFlyerPlateFallsToAVacuum) {
  Flow flow(tube(fill("air"), moving(fill("aluminum-linear-shock"), {1500}), 1.3e-4));
  const Values p = flow.run()["pressure"], air = flow["volume_fraction_air"];
  Values in_air;
  for (std::size_t n = 0; n < p.size(); ++n) {
    if (air[n] > 0.5) in_air.push_back(p[n]);
  }
  EXPECT_GE(least(in_air), 0);
  EXPECT_LT(least(in_air), 100);  // The exact star pressure is 0.04 Pa.
}

TEST(ThinGas, CentralFluxesOpenAVacuumInAsFewStepsAsRusanovs) {
  const std::string text = tube(moving(fill("air", 1.4, 1), {6}), moving(fill("air", 1.4, 1), {6}), 0.08);
  const auto steps = [&](const std::string& flux) {
    Flow flow(text, {"model=mass-fraction", "scheme.solver=" + flux, "boundaries.x=wall", "time.max_steps=2000"});
    return double(flow.run().simulation.step());
  };
  for (const std::string flux : {"ricca", "movers-plus"}) EXPECT_LT(steps(flux), 1.2 * steps("rusanov")) << flux;
}

TEST(ThinGas, TheOrderOfTheRegionsDoesNotMatter) {
  Flow flow(tube(fill("air", 1e-7, 1e-7), fill("air", 1, 1), 0.02), {"model=mixture-mie-gruneisen"}),
      mirrored(tube(fill("air", 1, 1), fill("air", 1e-7, 1e-7), 0.02), {"model=mixture-mie-gruneisen"});
  EXPECT_LT(max_distance(flow.run()["density"], reversed(mirrored.run()["density"])), 1e-9);
}

/// The exact solution stays above 0.1 MPa, and the paper's scheme reaches -5 MPa. This is a regression bound.
TEST(ThinGas, WaterThatIsReleasedIntoAirUndershootsLittle) {
  EXPECT_GT(least(Flow("water-air-tube", {"grid.cells=[1000]"}).run()["pressure"]), -2.5e6);
}

TEST(ShockFix, KeepsStrongShocksPlaneAlongEveryAxis) {
  for (const int dim : {2, 3}) {
    for (int axis = dim == 2 ? 0 : 2; axis < dim; ++axis) {
      const int across = axis == 0 ? 1 : 0;
      Int3 cells = {2, 2, 2};
      cells[axis] = 300;
      cells[across] = 8;
      const std::string size = fmt::format("[{}]", fmt::join(cells.at, cells.at + dim, ","));
      const auto stripes = [&](int mach, const Words& more) {
        Flow flow("quirk-duct",
                  concat(more, Words{fmt::format(R"(grid={{"lower": {0}, "upper": {1}, "cells": {1}}})",
                                                 dim == 2 ? "[0,0]" : "[0,0,0]", size),
                                     "boundaries=null", "expect=null", "output=null",
                                     fmt::format("boundaries.{}=wall", axis_names[across]),
                                     fmt::format("initial.0.density=1.4*(1 + 1e-3*sin(pi*{})*(abs({} - 20) < 2))",
                                                 axis_names[across], axis_names[axis]),
                                     fmt::format("initial.1.shock.toward=+{}", axis_names[axis]),
                                     fmt::format("parameters.mach={}", mach), "time.end=280/mach"}));
        flow.run();
        CellBox line = flow.setup.problem.grid.all();
        line.count[across] = 1;
        line.first[axis] = 200;
        line.count[axis] = 85;
        line.first[across] = 3;
        const Values one = flow.simulation.fields().read({"density"}, line)[0];
        line.first[across] = 4;
        return max_distance(one, flow.simulation.fields().read({"density"}, line)[0]) / max_distance(one, 0);
      };
      for (const int mach : {6, 20}) EXPECT_LT(stripes(mach, {}), 0.005) << dim << ' ' << axis << ' ' << mach;
      if (axis > 0) continue;
      EXPECT_LT(stripes(6, {"scheme.method=runge-kutta"}), 0.005);
      EXPECT_GT(stripes(6, {"scheme.shock_fix=off"}), 0.005);
    }
  }
}

TEST(Fractions, StayWithinTheirRange) {
  const auto expect_in_range = [](const std::string& text, const Words& settings) {
    EXPECT_LE(max_distance(Flow(text, settings).run()["volume_fraction_air"], 0.5), 0.5 + 1e-12) << settings[0];
  };
  expect_in_range(tube(fill("air", 113, 1.4e7), fill("sf6", 0.126, 2100), 1.9e-4), {"scheme.sharpen=thinc"});
  expect_in_range(tube(fill("sf6", 38.3, 4.84e6), fill("air", 0.616, 51300), 2e-4), {"model=mixture-van-der-waals"});
}

TEST(Cavitation, ACavityClosesWhenTheLiquidHasComeBack) {
  // Water leaves a wall at 5 m/s. The shock from the other wall sends it back, and closes the gap after 2 L/c.
  const auto water = moving(fill("water-stiffened"), {5});
  Flow flow(tube(water, water, 2e-3), {"boundaries.x=wall", "scheme.min_pressure=0"});
  Simulation& run = flow.simulation;
  while (!run.finished() && !(run.base_cells({{}, {1, 1, 1}})[0].pressure > 2e6)) run.step_toward(2e-3);
  EXPECT_NEAR(run.time(), 2 / 1625.0, 0.03 * 2 / 1625.0);
  EXPECT_NEAR(run.totals().energy / flow.initial.energy, 1, 1e-12);
}

void expect_to_finish(const std::string& text, const Words& settings = {}) {
  SCOPED_TRACE(fmt::format("{}\n{}", fmt::join(settings, " "), text));
  Flow flow(text, concat(settings, Words{"time.max_steps=1500"}));
  EXPECT_NO_THROW(flow.run());
  EXPECT_EQ(flow.simulation.time(), flow.setup.time.end);
}

TEST(StiffTraces, DoNotBreakARunDown) {
  expect_to_finish(shock_on_ball("air", "copper-linear-shock", 1.5));
  expect_to_finish(shock_on_ball("air", "water-linear-shock", 3));
  expect_to_finish(shock_on_ball("air", "water-jwl", 9.5));
  expect_to_finish(shallow_charge("water-stiffened", 0.17));
}

TEST(StiffTraces, DoNotCollapseTheTimeStepUnderACutOff) {
  Flow flow(impact("copper-linear-shock", "aluminum-linear-shock", 3660),
            {"grid.geometry=axisymmetric", "scheme.min_pressure=1e3", "boundaries.x=wall", "time.max_steps=300"});
  EXPECT_EQ(flow.run().simulation.time(), flow.setup.time.end);
  EXPECT_NEAR(flow.simulation.totals().energy / flow.initial.energy, 1, 1e-12);
}

const char* geometry_of(int n) { return n % 3 == 0 ? "grid.geometry=axisymmetric" : "grid.geometry=cartesian"; }

TEST(OrdinaryCases, Finish) {
  Dice dice;
  for (int n = 0; n < 4 * ordinary_families; ++n) {
    const std::string text = ordinary_case(n % ordinary_families, dice);
    for (const char* scheme : {"scheme.precision=double", "scheme.precision=single", "scheme.order=5"})
      expect_to_finish(text, {geometry_of(n), scheme});
  }
}

// The coefficients reach from those that do nothing on these grids to those that take many passes.
TEST(OrdinaryCases, FinishWithViscosityAndSurfaceTension) {
  Dice dice;
  for (int n = 0; n < 4 * ordinary_families; ++n) {
    const std::string text = ordinary_case(n % ordinary_families, dice);
    const Words materials = test_case(text).materials;
    Words settings = {geometry_of(n / 2), n % 4 == 1 ? "scheme.order=5" : "scheme.order=2"};
    for (const std::string& name : materials)
      settings.push_back(fmt::format("materials.{}.viscosity={}", name, dice.log_between(1e-5, 1)));
    if (materials.size() == 2)
      settings.push_back(fmt::format("physics.surface_tension={}", dice.log_between(1e-2, 1e4)));
    expect_to_finish(text, settings);
  }
}

// This is too long for every day. Run it with --gtest_also_run_disabled_tests.
TEST(OrdinaryCases, DISABLED_FailHardlyMoreOftenWithOrder5) {
  constexpr int cases = 650;
  std::map<int, int> failures;
  Dice dice;
  for (int n = 0; n < cases; ++n) {
    const std::string text = ordinary_case(n % ordinary_families, dice);
    for (const int order : {2, 5}) {
      Flow flow(text,
                {geometry_of(n / ordinary_families), "time.max_steps=3000", fmt::format("scheme.order={}", order)});
      try {
        flow.run();
      } catch (const Breakdown&) {  // The time shows it.
      }
      if (flow.simulation.time() == flow.setup.time.end) continue;
      ++failures[order];
      fmt::print("order {}, {}: {}\n", order, geometry_of(n / ordinary_families), Json::parse(text).dump());
    }
  }
  fmt::print("Of {} cases, {} fail with order 2 and {} with order 5.\n", cases, failures[2], failures[5]);
  EXPECT_LE(failures[5], failures[2] + cases / 100);
}

TEST(OrdinaryCases, TubesAreWithinATenthOfTheirExactSolutions) {
  Dice dice;
  for (int n = 0; n < 24; ++n) {
    const std::string text = ordinary_tube(dice);
    Flow flow(text);
    const ExactSolution solution(flow.setup);
    const SampledFields exact = solution.fields(flow.setup.time.end);
    flow.run();
    for (const char* name : {"density", "velocity_x", "pressure"}) {
      const Values wanted = exact.read({name}, flow.setup.problem.grid.all())[0];
      EXPECT_LT(mean_distance(flow[name], wanted), 0.1 * mean_distance(wanted, Values(wanted.size()))) << name << text;
    }
  }
}

}  // namespace
}  // namespace shockmix
