#include "case/flow_difference.hpp"
#include "case/shipped.hpp"
#include "support/flow.hpp"

namespace shockmix {
namespace {

using testing::HasSubstr;

TEST(Reader, RefusesWithTheKeyTheValueAndWhatIsAllowed) {
  const WordTable<Words> refusals = {
      {"scheme.limiter=minmd", {"scheme.limiter", "\"minmd\"", "did you mean \"minmod\"", "superbee"}},
      {"scheme.limitter=mc", {"scheme.limitter", "unknown key", "did you mean \"limiter\""}},
      {"scheme.cfl=1.2", {"scheme.cfl", "at most 1", "1.2"}},
      {"materials.air.gamma=0.9", {"materials.air.gamma", "greater than 1", "0.9"}},
      {"materials.air.p_inf=1", {"materials.air.p_inf", "unknown key", "gamma"}},
      {"initial.1.density=null", {"initial.1", "\"density\" is missing"}},
      {"initial.1.material=xenon", {"initial.1.material", "xenon", "air or helium"}},
      {"initial.1.share=1.5", {"initial.1.share", "from 0 to 1"}},
      {"initial.1.pressure=-1", {"initial.1", "helium", "no real sound speed", "above 0"}},
      {"initial.1.ball.radius=-1", {"initial.1.ball.radius", "greater than 0"}},
      {"initial.1.ball.center=[0,0,0]", {"initial.1.ball.center", "2D"}},
      {"initial.1.where=x", {"initial.1", "ball and where"}},
      {"initial.0.where=x", {"initial.0", "fills the grid"}},
      {"initial.2.shock.mach=0.8", {"initial.2.shock.mach", "greater than 1"}},
      {"initial.2.shock.pressure=2e5", {"initial.2.shock", "one of mach and pressure"}},
      {"initial.2.shock.toward=+z", {"initial.2.shock.toward", "+y or -y"}},
      {"initial.2.shock.at=7", {"initial.2.shock.at", "on the grid"}},
      {"initial.9.density=1", {"--set initial.9.density=1", "list of 3"}},
      {"boundaries.x=[periodic,wall]", {"boundaries.x", "both sides"}},
      {"boundaries.z=wall", {"boundaries.z", "unknown key"}},
      {"boundaries.y=outflow", {"output.images.0.mirror", "wall"}},
      {"physics.gravity=-9.81", {"physics.gravity", "a list of 2", "2D"}},
      {"physics.gravity=[0,y]", {"physics.gravity.1", "not known here"}},
      {"physics.gravty=[0,1]", {"physics.gravty", "did you mean \"gravity\""}},
      {"grid.cells=[10.5,4]", {"grid.cells.0", "whole number", "10.5"}},
      {"grid.upper=[0,1]", {"grid.upper", "above lower"}},
      {"grid.geometry=spherical", {"grid.geometry", "2D"}},
      {"time.end=2*mahc", {"time.end", "mahc", "did you mean \"mach\""}},
      {"time.end=1,5", {"time.end", "point"}},
      {"time.end=1/0", {"time.end", "finite"}},
      {"initial.0.density=x=1", {"initial.0.density", "=="}},
      {"parameters.x=1", {"parameters.x", "not x, y, z"}},
      {"output.times=[1e-4]", {"output.times", "either"}},
      {"format_version=2", {"format_version", "newer"}},
      {"scheme", {"PATH=VALUE"}},
      {"expect.0.quantity=max.densty", {"expect.0.quantity", "did you mean \"max.density\"", "mean.FIELD"}},
      {R"(expect.0={"quantity": "mass_xenon", "at_mots": 1, "source": ""})", {"expect.0.at_mots", "unknown key"}},
      {R"(expect.0={"quantity": "min.speed", "within": {"ball": {"centre": [0]}}, "source": ""})", {"centre"}},
      {R"(expect.0={"quantity": "l1_error.speed", "reference": "exakt", "source": ""})", {"did you mean \"exact\""}},
      {R"(measure.probes={"a\uFFFF": [0, 0]})", {"measure.probes", "control character"}},
  };
  for (const auto& [setting, parts] : refusals) {
    const std::string message = refusal("helium-cylinder", {"grid.cells=[20,2]", setting});
    EXPECT_THAT(message, HasSubstr("helium-cylinder.json")) << setting;
    for (const std::string& part : parts) EXPECT_THAT(message, HasSubstr(part)) << setting;
  }
}

TEST(Reader, RefusesATemperatureWithoutEveryCv) {
  EXPECT_THAT(refusal("water-column", {"output.fields=[temperature]"}),
              HasSubstr("output.fields.0: a temperature needs a cv"));
}

TEST(Reader, RefusesAStateOutsideItsMaterialsRange) {
  EXPECT_THAT(refusal("shock-interface", {"initial.1.density=600"}), HasSubstr("b rho reaches 1"));
  EXPECT_THAT(refusal("shock-interface", {"initial.0.density=1100"}), HasSubstr("has the density 1000"));
  EXPECT_THAT(
      refusal("sod", {R"(materials.gas={"eos": "linear-shock", "rho0": 0.4, "c0": 1, "s": 2, "gruneisen": 1})"}),
      HasSubstr("below 0.8"));
}

TEST(Reader, KeepsAnExpectEntryThatDoesNotApplyWithItsObjection) {
  const Case plane =
      test_case("sod", {R"(grid={"lower": [0, 0], "upper": [1, 1], "cells": [4, 4]})", "initial.1=null"});
  EXPECT_THAT(plane.expect[0].objection, HasSubstr("the grid is 2D"));
  EXPECT_EQ(plane.expect[2].objection, "");
  for (const char* quantity : {"mass_xenon", "change.momentum_z", "max.temperature", "events.late", "fronts.a.speed"})
    EXPECT_THAT(test_case("sod", {std::string("expect.3.quantity=") + quantity}).expect[3].objection,
                HasSubstr(quantity));
}

const Words gusty = {"grid.cells=[20,2]", "parameters.gust=10", R"(boundaries.x=["outflow", {"kind": "inflow",
  "state": {"material": "air", "density": 1.2, "pressure": 1e5, "velocity": ["-gust*t", 0]}}])"};

TEST(Reader, RefusesABadInflow) {
  const Words tangential = {"model=mixture-van-der-waals", "scheme.slip_fix=tangential", "initial.1=null",
                            "boundaries.y=outflow"};
  const WordTable<Words> refusals = {
      {"boundaries.x.1.kind: must be inflow", {"boundaries.x.1.kind=wall"}},
      {"boundaries.x.1: the key \"kind\" is missing", {"boundaries.x.1.kind=null"}},
      {"boundaries.x.1.state.share: unknown key", {"boundaries.x.1.state.share=1"}},
      {"boundaries.x.1.state: the key \"density\" is missing", {"boundaries.x.1.state.density=null"}},
      {"\"z\" is not known here", {"boundaries.x.1.state.density=1 + z"}},
      {"and t = 0, the density must be positive", {"boundaries.x.1.state.density=t"}},
      {"boundaries.x.1.state: at x = 0.445, y = 0.033375", {"boundaries.x.1.state.density=0.03 - y"}},
      {"boundaries.x.1.state: t could be the time or the parameter", {"parameters.t=1"}},
      {"boundaries.x.1.state: scheme.slip_fix", concat(tangential, Words{"boundaries.x.1.state.density=1 + t*y"})}};
  for (const auto& row : refusals) {
    EXPECT_THAT([&] { test_case("helium-cylinder", concat(gusty, row.second)); },
                testing::ThrowsMessage<InputError>(HasSubstr(row.first)));
  }
}

TEST(Reader, GivesAnInflowTheCoordinatesAndTheTime) {
  const Problem problem =
      test_case("helium-cylinder", concat(gusty, Words{"boundaries.x.1.state.density=x + 2*y"})).problem;
  ASSERT_TRUE(problem.inflows[0][1] && !problem.inflows[0][0]);
  EXPECT_TRUE(problem.inflows[0][1]->depends_on_time());
  const Primitive state = problem.inflows[0][1]->at(problem.materials, {1, 2, 0}, 3);
  EXPECT_EQ(state.density(), 5);
  EXPECT_EQ(state.velocity[0], -30);
}

TEST(Reader, KeepsAParameterNamedTBesideASteadyInflow) {
  const Words steady = {"parameters.t=2", "time.end=t", "boundaries.x.1.state.velocity=[-gust*y,0]"};
  const Case setup = test_case("helium-cylinder", concat(gusty, steady));
  EXPECT_EQ(setup.time.end, 2);
  EXPECT_FALSE(setup.problem.inflows[0][1]->depends_on_time());
}

TEST(Reader, TakesASideWithOnlyAKindForItsWord) {
  EXPECT_EQ(test_case("sod", {R"(boundaries.x={"kind": "inflow"})"}).resolved,
            test_case("sod", {"boundaries.x=inflow"}).resolved);
}

TEST(Reader, FindsTheTypicalDensityOfAMaterialThatOnlyFlowsIn) {
  const Words jet = {"initial.1=null", "boundaries.x.1.state.material=helium", "boundaries.x.1.state.density=0.2 + t"};
  EXPECT_EQ(test_case("helium-cylinder", concat(gusty, jet)).problem.materials.typical_density[1], 0.2);
}

TEST(Reader, CountsTheParametersOfAnInflowAsPartOfTheFlow) {
  EXPECT_THAT(flow_difference(test_case("helium-cylinder", gusty).resolved,
                              test_case("helium-cylinder", concat(gusty, Words{"parameters.gust=11"}))),
              HasSubstr("parameters.gust was 10 and is now 11"));
}

TEST(Reader, NamesTheLine) {
  EXPECT_THAT(refusal("{\n\"time\": {\"end\": 1,\n\"end\": 2}}"),
              HasSubstr("test.json:3: time.end: repeated key, first on line 2"));
  EXPECT_THAT(refusal("{/* a\nb */ \"time\": 1\n\"grid\": 2}"), HasSubstr("test.json:3:"));
  EXPECT_THAT(refusal("{\n\n\"materials\": {\"a\": {\"eos\": \"ideal\",\n\"gamma\": 1}}}"),
              HasSubstr("test.json:4: materials.a.gamma"));
}

TEST(Reader, SetReachesParametersListsAndNewKeys) {
  const Case setup = test_case("helium-cylinder", {"parameters.R=0.01", "time.end=R/100", "grid.cells.1=7",
                                                   "scheme.limiter=van_leer", "output.snapshots=3"});
  EXPECT_EQ(setup.problem.grid.cells[1], 7);
  EXPECT_EQ(setup.problem.scheme.limiter, Limiter::van_leer);
  EXPECT_THAT(setup.output.times,
              testing::ElementsAre(0, testing::DoubleEq(1e-4 / 3), testing::DoubleEq(2e-4 / 3), 1e-4));
}

TEST(Reader, ResolvedCaseResolvesToItself) {
  ASSERT_FALSE(shipped_cases().empty());
  for (const std::string& name : shipped_cases()) {
    const std::string resolved = test_case(name).resolved;
    EXPECT_EQ(test_case(resolved).resolved, resolved) << name;
  }
}

}  // namespace
}  // namespace shockmix
