// These test order 5 and second-order splitting. The cases in cases/accuracy hold the errors of the prototype.
#include "shockmix/reconstruction/fifth_order.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "blocks/forest.hpp"
#include "commands/bench/accuracy.hpp"
#include "commands/exact/exact.hpp"
#include "support/schemes.hpp"

namespace shockmix {
namespace {

/// Returns the integral from 0 to x of a polynomial.
double integral(const Values& coefficients, double x) {
  double sum = 0;
  for (std::size_t k = 0; k < coefficients.size(); ++k) sum += coefficients[k] * std::pow(x, k + 1) / double(k + 1);
  return sum;
}

TEST(FifthOrderStencil, CarriesAQuarticExactly) {
  Dice dice;
  for (int trial = 0; trial < 100; ++trial) {
    // It is monotone and far from the bounds. The face is at 0, and the cells have width 1.
    const Values quartic = {dice.between(-1, 1), 1, dice.between(-0.02, 0.02), dice.between(-3e-3, 3e-3),
                            dice.between(-3e-4, 3e-4)};
    const auto mean = [&](double from, double to) {
      return (integral(quartic, to) - integral(quartic, from)) / (to - from);
    };
    const double nu = dice.between(0.05, 0.95);
    const auto jumps = make_vec<5>([&](int j) { return mean(j - 2, j - 1) - mean(j - 3, j - 2); });
    EXPECT_NEAR(FifthOrder<double>(nu).excess({true, jumps}), mean(-nu, 0) - mean(-1, 0), 1e-13);
    EXPECT_NEAR(FifthOrder<double>(nu).strict({false, jumps}), mean(0, 1) - mean(0, nu), 1e-13);
  }
}

TEST(FifthOrderStencil, ItsStrictFormMakesNoNewExtremum) {
  Dice dice;
  for (int trial = 0; trial < 2000; ++trial) {
    const double nu = dice.between(0, 1);
    const auto jumps = make_vec<6>([&](int) { return dice.between(-1, 1) * dice.log_between(1e-3, 1); });
    const auto excess = [&](int first) {
      const UpwindJumps<double> d(true, make_vec<5>([&](int j) { return jumps[first + j]; }));
      EXPECT_NEAR(FifthOrder<double>(nu).excess(d, true), FifthOrder<double>(nu).strict(d), 1e-15);
      return FifthOrder<double>(nu).strict(d);
    };
    const double share_toward_upwind_cell = nu * (jumps[2] + excess(1) - excess(0)) / jumps[2];
    EXPECT_GE(share_toward_upwind_cell, -1e-12);
    EXPECT_LE(share_toward_upwind_cell, 1 + 1e-12);
  }
}

TEST(FifthOrder, SoundConvergesAtFifthOrder) {
  const auto error = [](int cells) {
    Flow flow("sound-wave", {"scheme.order=5", "parameters.strength=1e-8", fmt::format("grid.cells=[{}]", cells)});
    const Values start = flow["velocity_x"];
    return mean_distance(flow.run()["velocity_x"], start);
  };
  EXPECT_GT(std::log2(error(16) / error(32)), 4.8);
}

TEST(FifthOrder, TheWaterAirTubeHasThePrototypesErrorInThePapersModel) {
  Flow flow("water-air-tube", {"scheme.order=5", "model=volume-fraction"});
  const ExactSolution exact(flow.setup);
  const Values means = flow.at_centers([&](const Point& x) {
    double sum = 0;
    for (int k = 0; k < 64; ++k) sum += exact.at(x[0] + (k - 31.5) / 64 / 400, flow.setup.time.end).density();
    return sum / 64;
  });
  EXPECT_LT(mean_distance(flow.run()["density"], means), 1.8);  // An independent prototype has 1.62.
}

TEST(FifthOrder, AClosedBoxConservesInEveryGeometryAndAcrossLevels) {
  std::vector<std::pair<int, Words>> grids = {{1, {"grid.geometry=spherical"}},
                                              {2, {}},
                                              {2, {"grid.geometry=axisymmetric", "scheme.relaxation=pressure"}},
                                              {3, {"scheme.sharpen=thinc"}}};
  if (Forest::is_available()) {
    grids.push_back({2, {"refine.levels=2", "refine.block_cells=[8,8]"}});
    grids.push_back({3, {"refine.levels=1", "refine.block_cells=[8,8,8]", "time.end=0.05"}});
  }
  for (const auto& [dim, grid] : grids) {
    Flow flow(blast_case(dim, dim == 3 ? 24 : 40), concat(grid, Words{"scheme.order=5"}));
    EXPECT_LT(largest_drift(flow.run()), 1e-12) << fmt::format("{}D {}", dim, fmt::join(grid, " "));
  }
}

TEST(FifthOrder, TheBitsDoNotDependOnTheBlocks) {
  for (const Words& scheme : {Words{}, Words{"scheme.relaxation=pressure", "grid.geometry=axisymmetric"}}) {
    const Words settings = concat(scheme, Words{"scheme.order=5"});
    Flow whole(blast_case(2, 37), settings), cut(blast_case(2, 37), settings, [](Problem problem) {
      problem.block_cells = {10, 7, 1};
      return make_solver(problem);
    });
    EXPECT_EQ(max_distance(whole.run()["density"], cut.run()["density"]), 0);
  }
}

TEST(FifthOrder, AColumnOfWaterAndAirStaysAtRest) {
  EXPECT_LT(max_distance(Flow("hydrostatic-column", {"scheme.order=5", "time.max_steps=2000"}).run()["speed"], 0),
            1e-10);
}

TEST(FifthOrder, IsRefusedWhereItIsNotBuilt) {
  using testing::HasSubstr;
  EXPECT_THAT(refusal("sod", {"scheme.order=3"}), HasSubstr("2 or 5"));
  EXPECT_THAT(refusal("sod", {"scheme.order=5", "scheme.limiter=first-order"}), HasSubstr("scheme.order 5"));
  EXPECT_THAT(refusal("sod", {"scheme.order=5", "scheme.method=runge-kutta"}), HasSubstr("order 5"));
  EXPECT_THAT(refusal("sod", {"scheme.order=5", "model=mixture-mie-gruneisen"}), HasSubstr("order 5"));
  EXPECT_THAT(refusal("helium-cylinder", {"scheme.splitting=second-order", "scheme.method=runge-kutta"}),
              HasSubstr("splitting"));
}

/// The vortex lies in the plane of y and z, or of x and z, so that the order of the sweeps matters.
TEST(SecondOrderSplitting, HalvingTheCellsQuartersTheErrorOfAVortexIn3D) {
  for (const std::string across : {"x", "y"}) {
    const auto error = [&](int n, const std::string& splitting) {
      const std::string bell = fmt::format("swirl*exp(-({}^2 + z^2)/2)", across), T = "(1 - (" + bell + ")^2/7)";
      const std::string turn = "\"1 - z*" + bell + '"';
      Flow flow("vortex",
                {fmt::format(R"(grid={{"lower":[-8,-8,-8],"upper":[8,8,8],"cells":[{},{},{}]}})", across == "x" ? n : 1,
                             across == "y" ? n : 1, n),
                 "boundaries.z=periodic", "initial.0.density=" + T + "^2.5", "initial.0.pressure=" + T + "^3.5",
                 fmt::format(R"(initial.0.velocity=[{},{},"1 + {}*{}"])", across == "x" ? turn : "0",
                             across == "y" ? turn : "0", across, bell),
                 "output=null", "scheme.splitting=" + splitting});
      const Values start = flow["density"];
      return mean_distance(flow.run()["density"], start);
    };
    EXPECT_GT(std::log2(error(48, "second-order") / error(96, "second-order")), 1.9) << across;
    EXPECT_LT(error(96, "second-order"), error(96, "sequential") / 4) << across;
  }
}

TEST(SecondOrderSplitting, IsTheDefaultUnlessTheModelIsNamed) {
  EXPECT_TRUE(test_case("helium-cylinder").problem.scheme.second_order_splitting);
  EXPECT_FALSE(test_case("helium-cylinder", {"model=volume-fraction"}).problem.scheme.second_order_splitting);
  EXPECT_FALSE(test_case("helium-cylinder", {"scheme.method=runge-kutta"}).problem.scheme.second_order_splitting);
}

TEST(SecondOrderSplitting, TheSweepsAlongXAreStableAndMakeUpTheirLag) {
  Dice dice;
  Clock clock{0, 0, infinity, 0.9, 1, true};
  double rate = 1, swept = 0;
  clock.plan(rate);
  for (int step = 0; step < 2000; ++step) {
    EXPECT_LE(max(clock.dt, clock.dt_x) * rate, 0.9 * (1 + 1e-14));
    EXPECT_GT(min(clock.dt, clock.dt_x), 0);
    swept += clock.dt_x;
    rate = step % 50 == 0 ? dice.log_between(0.1, 10) : rate * dice.between(0.95, 1.05);
    clock.tick(rate);
    EXPECT_NEAR(swept + clock.lag, clock.time, 1e-12 * clock.time);
  }
}

TEST(AccuracyBench, TheTimeToAnErrorFollowsAPowerLaw) {
  const Series curve{"", {1, 8, 64}, {1, 0.25, 0.0625}};
  EXPECT_NEAR(time_to_reach(curve, 0.125), std::pow(8, 1.5), 1e-12);
  EXPECT_TRUE(std::isnan(time_to_reach(curve, 0.01)));
}

}  // namespace
}  // namespace shockmix
