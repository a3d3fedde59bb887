#include <fmt/format.h>

#include "commands/exact/exact.hpp"
#include "support/flow.hpp"

namespace shockmix {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

/// The stream carries a sine of density at constant pressure. The inflow continues the initial wave.
const std::string sine_stream = R"json({"materials": {"gas": {"eos": "ideal", "gamma": 1.4}}, "time": {"end": 0.4},
  "grid": {"lower": [0], "upper": [1], "cells": [50]},
  "boundaries": {"x": [{"kind": "inflow", "state": {"material": "gas", "density": "1 + 0.2*sin(2*pi*(x - 2*t))",
                                                    "pressure": 1, "velocity": [2]}}, "outflow"]},
  "initial": [{"material": "gas", "density": "1 + 0.2*sin(2*pi*x)", "pressure": 1, "velocity": [2]}]})json";

TEST(Inflow, CarriesASineInAtAboutSecondOrder) {
  for (const std::string method : {"split", "runge-kutta"}) {
    const auto error = [&](int cells) {
      Flow flow(sine_stream, {"scheme.method=" + method, fmt::format("grid.cells=[{}]", cells)});
      EXPECT_LT(max_distance(flow.run()["pressure"], 1), 1e-12) << method;
      return mean_distance(flow["density"],
                           flow.at_centers([](const Point& x) { return 1 + 0.2 * std::sin(2 * pi * (x[0] - 0.8)); }));
    };
    const double coarse = error(100), fine = error(200);
    EXPECT_LT(fine, 0.01 * 0.2) << method;
    EXPECT_GT(std::log2(coarse / fine), 1.7) << method;  // The limiter clips the extrema, which costs some order.
  }
}

TEST(Inflow, WithTheInitialStateGivesTheBitsOfTheWord) {
  const Words settings = {"grid.cells=[100]", "time.end=0.5"};
  const std::string side = R"({"kind": "inflow", "state": {"material": "gas", "density": 1, "pressure": 1}})";
  for (const std::string method : {"scheme.method=split", "scheme.method=runge-kutta"}) {
    const Words tube = concat(settings, Words{method, R"(initial=[{"material": "gas", "density": 1, "pressure": 1},
      {"ball": {"center": [0.3], "radius": 0.1}, "material": "gas", "density": 2, "pressure": 3}])"});
    Flow word(sine_stream, concat(tube, Words{"boundaries.x=inflow"})),
        state(sine_stream, concat(tube, Words{"boundaries.x=" + side}));
    word.run();
    state.run();
    for (const std::string& field : word.setup.output.fields)
      EXPECT_EQ(max_distance(state[field], word[field]), 0) << method << ' ' << field;
  }
}

TEST(Inflow, ThatStartsLateWakesTheQuietCells) {
  const std::string calm = R"({"materials": {"gas": {"eos": "ideal", "gamma": 1.4}}, "time": {"end": 0.6},
    "grid": {"lower": [0, 0], "upper": [4, 1.5], "cells": [400, 150]},
    "initial": [{"material": "gas", "density": 1.4, "pressure": 1}]})";
  const std::string side = R"({"kind": "inflow", "state": {"material": "gas", "density": 1.4,
    "pressure": "t > 0.33 && abs(x - 2)*abs(y - 0.75) < 0.3 ? 2 : 1"}})";
  for (const std::string& sides :
       {"boundaries.x=[" + side + R"(, "wall"])", R"(boundaries.y=["wall", )" + side + "]"}) {
    Flow skipping(calm, {sides}), computing(calm, {sides, "scheme.skip_quiet=false"});
    EXPECT_GT(max_distance(computing.run()["pressure"], 1), 0.1) << sides;
    skipping.run();
    for (const std::string& field : skipping.setup.output.fields)
      EXPECT_EQ(max_distance(skipping[field], computing[field]), 0) << sides << ' ' << field;
  }
}

TEST(Inflow, ThatTurnsInadmissibleStopsTheRunAndIsNamed) {
  Flow flow(sine_stream, {"boundaries.x.0.state.density=t < 0.1 ? 1 : -1"});
  EXPECT_THAT([&] { flow.run(); },
              ThrowsMessage<Breakdown>(AllOf(HasSubstr("boundaries.x.0.state"), HasSubstr("x = 0 and t = 0.1"),
                                             HasSubstr("density must be positive"))));
}

TEST(Inflow, WithAStateHasNoExactSolution) {
  const Case setup = test_case(sine_stream);
  EXPECT_THAT([&] { return ExactSolution(setup).origin(); }, ThrowsMessage<InputError>(HasSubstr("boundaries.x")));
}

}  // namespace
}  // namespace shockmix
