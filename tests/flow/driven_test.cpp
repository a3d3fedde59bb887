// Driven sides, sources and patches are held to linear acoustics, and to the balance of mass.
#include <fmt/format.h>

#include <complex>

#include "support/flow.hpp"

namespace shockmix {
namespace {

using testing::HasSubstr;

/// Returns the velocity's part in A sin(2 pi (t - |x - origin|)) at t = 5, over the wavelength from `from` on.
std::complex<double> wave_in(Flow& flow, double origin, double from) {
  const Values u = flow.run()["velocity_x"], x = flow.at_centers([](const Point&at) { return at[0]; });
  std::complex<double> total;
  double count = 0;
  for (std::size_t n = 0; n < u.size(); ++n) {
    if (x[n] < from || x[n] > from + 1) continue;
    total += u[n] / 1e-5 * std::polar(2.0, pi / 2 - 2 * pi * (5 - std::abs(x[n] - origin)));
    ++count;
  }
  return total / count;
}

const Words in_2d = {R"(grid={"lower":[0,0],"upper":[3,0.1],"cells":[120,4]})", "boundaries.y=wall", "expect=null"};

TEST(DrivenSides, SendInASineWithItsAmplitudeAndPhase) {
  for (const Words& settings : {Words{}, in_2d}) {
    Flow flow("driven-sine", settings);
    const std::complex<double> wave = wave_in(flow, 0, 0);
    EXPECT_NEAR(std::abs(wave), 1, 1e-3);
    EXPECT_NEAR(std::arg(wave), 0, 2e-3);
  }
}

TEST(DrivenSides, SendInAShockOfTheGivenPressure) {
  Flow flow("driven-sine", {"boundaries.x.0.wave=4*p0", "time.end=1"});
  const OutputCell cell = flow.run().simulation.base_cells({{20, 0, 0}})[0];
  // A pressure ratio of 5 compresses this gas by (6 x 5 + 1)/(6 + 5).
  EXPECT_NEAR(cell.pressure * 1.4, 5, 0.01);
  EXPECT_NEAR(cell.density(), 31.0 / 11, 0.02);
}

TEST(DrivenSides, TakeATableAsTheyTakeItsFormula) {
  const std::string table = R"({"times":[0,1,2],"values":[0,0.01,-0.01]})",
                    formula = "t < 1 ? 0.01*t : max(0.03 - 0.02*t, -0.01)";
  for (const std::string key : {"boundaries.x.0.wave=", "sources.s.pressure=", "boundaries.x.1.state.velocity.0="}) {
    const Words before = {
        R"(sources.s={"point":[1],"pressure":0})",
        R"(boundaries.x.1={"kind":"inflow","state":{"material":"gas","density":1,"pressure":"p0","velocity":[0]}})"};
    Flow tabled("driven-sine", concat(before, Words{key + table})),
        written("driven-sine", concat(before, Words{key + formula}));
    EXPECT_LT(max_distance(tabled.run()["pressure"], written.run()["pressure"]), 1e-12) << key;
    EXPECT_GT(max_distance(tabled["velocity_x"], 0), 1e-3) << key;
  }
}

TEST(Sources, ASheetSendsItsPressureBothWays) {
  for (const Words& settings : {Words{R"(sources.s={"point":[1.5]})"},
                                concat(in_2d, Words{R"(sources.s={"plane":{"point":[1.5,0],"normal":[1,0]}})"})}) {
    Flow flow("driven-sine", concat(settings, Words{"boundaries.x=open", "sources.s.pressure=A*sin(2*pi*t)"}));
    // The Gaussian's deviation b = 1.5 h scales the wave number k by exp(-k^2 b^2/2).
    const double kept = std::exp(-square(2 * pi * 1.5 / 40) / 2);
    EXPECT_LT(std::abs(wave_in(flow, 1.5, 1.8) - kept), 3e-3);
    EXPECT_LT(std::abs(wave_in(flow, 1.5, 0.2) + kept), 3e-3);
  }
}

TEST(Sources, APointRadiatesAsAMonopole) {
  // With the volume rate Q, the excess pressure is rho Q'(t - r/c)/(4 pi r).
  Flow flow("driven-sine", {R"(grid={"lower":[-1.5,0],"upper":[1.5,1.5],"cells":[150,75],"geometry":"axisymmetric"})",
                            "boundaries=null", "expect=null", "time.end=2",
                            R"j(sources.s={"point":[0,0],"volume_rate":"A*exp(-((t - 1)/0.3)^2)"})j"});
  const Values p = flow.run()["pressure"], exact = flow.at_centers([](const Point&x) {
    const double r = std::sqrt(dot(x, x)), late = (1 - r) / 0.3;
    return 1 / 1.4 - 1e-5 * 2 * late / 0.3 * std::exp(-late * late) / (4 * pi * r);
  });
  EXPECT_LT(mean_distance(p, exact), 0.06 * mean_distance(exact, Values(exact.size(), 1 / 1.4)));
}

TEST(Sources, AShapeAddsItsVolume) {
  Flow flow("driven-sine",
            {"boundaries.x=wall", R"(sources.s={"box":{"lower":[1],"upper":[2]},"volume_rate":"2*A*t"})"});
  EXPECT_NEAR((flow.run().simulation.totals().mass - flow.initial.mass) / (25 * 1e-5), 1, 1e-3);
}

TEST(Signals, ThatHaveNoValueEndTheRunWithTheirKey) {
  for (const std::string key : {"boundaries.x.0.wave", "sources.s.pressure"}) {
    Flow flow("driven-sine", {R"(sources.s={"point":[1],"pressure":0})", key + "=A*sqrt(1 - t)"});
    EXPECT_THAT([&] { flow.run(); },
                testing::ThrowsMessage<Breakdown>(HasSubstr(key + ": the formula has no finite value at t = 1.0")));
  }
}

const std::string jet = R"({
  "materials": {"air": {"eos": "ideal", "gamma": 1.4}, "fuel": {"eos": "ideal", "gamma": 1.3}},
  "grid": {"lower": [0, 0], "upper": [2, 2], "cells": [40, 40]},
  "boundaries": {"x": "wall", "y": "wall"},
  "initial": [{"material": "air", "density": 1, "pressure": 1}], "time": {"end": 0.2}})";

std::string wall_with_jet(const std::string& velocity) {
  return fmt::format(R"j([{{"kind":"wall","patches":[{{"kind":"inflow","where":"0.2 - abs(x + y - 1)",)j"
                     R"("state":{{"material":"fuel","density":2,"pressure":1,"velocity":{}}}}}]}},"wall"])",
                     velocity);
}

TEST(Patches, ASupersonicJetInAWallBringsItsMassAndNoOther) {
  for (const std::string& setting :
       {"boundaries.x=" + wall_with_jet("[10,0]"), "boundaries.y=" + wall_with_jet("[0,10]")}) {
    Flow flow(jet, {setting, "time.end=0.05"});
    const Totals& totals = flow.run().simulation.totals();
    EXPECT_NEAR(totals.masses[1] / (2 * 10 * 0.4 * 0.05), 1, 0.01);
    EXPECT_NEAR(totals.masses[0] / flow.initial.masses[0], 1, 1e-13);
  }
}

TEST(Patches, ThatCoverASideAreThatSide) {
  const std::string burst =
      R"(initial.1={"ball":{"center":[1.7,0.4],"radius":0.3},"material":"fuel","density":2,"pressure":5})";
  for (const char* kind : {"open", "outflow", "inflow"}) {
    const std::string side = fmt::format(R"({{"kind":"wall","patches":[{{"kind":"{}","where":1}}]}})", kind);
    Flow patched(jet, {burst, "boundaries.x=" + side, "boundaries.y=" + side}),
        plain(jet, {burst, std::string("boundaries.x=") + kind, std::string("boundaries.y=") + kind});
    EXPECT_EQ(max_distance(patched.run()["density"], plain.run()["density"]), 0) << kind;
  }
}

TEST(Patches, AndSourcesAreRefusedWithTheirCause) {
  EXPECT_THAT(refusal(jet, {R"(boundaries.x={"kind":"wall","patches":[{"kind":"open","where":"y - 3"}]})"}),
              HasSubstr("holds the centre of no face of the low x side"));
  EXPECT_THAT(
      refusal(jet, {R"(boundaries.y={"kind":"open","patches":[{"kind":"wall","where":1}]})", "physics.gravity=[0,-1]"}),
      HasSubstr("make the side a wall"));
  EXPECT_THAT(refusal(jet, {R"(boundaries.x={"kind":"wall","wave":"t"})"}), HasSubstr("open, as the side has a wave"));
  EXPECT_THAT(refusal(jet, {R"(sources.s={"point":[1,1],"pressure":1})"}), HasSubstr("give its volume_rate"));
  EXPECT_THAT(refusal(jet, {R"(sources.s={"where":"x - 3","volume_rate":1})"}),
              HasSubstr("reaches no cell of the fluid"));
  EXPECT_THAT(refusal("driven-sine", {R"(boundaries.x.0.wave={"times":[0,2,1],"values":[0,0,0]})"}),
              HasSubstr("the times must rise"));
}

}  // namespace
}  // namespace shockmix
