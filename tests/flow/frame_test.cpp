#include "support/flow.hpp"

namespace shockmix {
namespace {

using testing::HasSubstr;

const std::string bubble = R"({
  "materials": {"air": {"eos": "ideal", "gamma": 1.4}, "light": {"eos": "ideal", "gamma": "5/3"}},
  "grid": {"lower": [-4, 0], "upper": [4, 1.75], "cells": [96, 21]},
  "boundaries": {"x": "open", "y": "wall"},
  "frame": {"follow": "light"},
  "initial": [{"material": "air", "density": 1, "pressure": "1/1.4"},
              {"ball": {"center": [0, 0], "radius": 1}, "material": "light", "density": 0.138, "pressure": "1/1.4"},
              {"shock": {"at": -1.5, "toward": "+x", "mach": 1.22}}],
  "scheme": {"sharpen": "thinc"}, "time": {"end": 20}, "measure": {"regions": {"b": {"material": "light"}}}})";

Values measured_at(Flow& flow, double time) {
  while (flow.simulation.time() < time) flow.simulation.step_toward(time, {Batch::longest});
  Values row;
  flow.simulation.measure(row, true);
  return row;
}

TEST(Frames, FollowABubbleAlongItsPathInTheFixedFrame) {
  Flow followed(bubble), fixed(bubble, {"frame=null", R"(grid={"lower":[-12,0],"upper":[26,1.75],"cells":[456,21]})"});
  followed.simulation.prepare_measures();
  fixed.simulation.prepare_measures();
  for (const double time : {5, 10, 15, 20}) {
    const double centroid = measured_at(followed, time)[2];
    EXPECT_NEAR(centroid / measured_at(fixed, time)[2], 1, 0.005) << time;
    EXPECT_NEAR(centroid, followed.simulation.fields().frame().offset[0], 0.3) << time;
  }
}

TEST(Frames, ReportAUniformStreamAsTheFixedFrameSeesIt) {
  const Words stream = {
      "initial.2=null",
      "initial.0.velocity=[0.5,0]",
      "initial.1.velocity=[0.5,0]",
      "time.end=6",
      R"(measure.probes={"p":[3,1]})",
      R"(measure.fronts={"f":{"from":[-3,0],"to":[3,0],"field":"volume_fraction_light","level":0.5}})"};
  const std::string driven =
      R"(boundaries.x={"kind":"inflow","state":{"material":"air","density":"1 + 0*t","pressure":"1/1.4","velocity":[0.5,0]}})";
  for (const Words& settings : {Words{}, Words{driven}, Words{R"(frame={"velocity":[0.5,0]})"}}) {
    Flow flow(bubble, concat(stream, settings));
    flow.simulation.prepare_measures();
    const Values first = measured_at(flow, 0), last = measured_at(flow, 6);
    const Totals& totals = flow.simulation.totals();
    EXPECT_LT(max_distance(flow["velocity_x"], 0.5), 1e-12);
    EXPECT_NEAR(last[2], 0.5, 1e-12);
    EXPECT_NEAR(last[4] - first[4], 3, 1e-6);
    EXPECT_NEAR(last[7] - first[7], 3, 1e-6);
    EXPECT_NEAR(flow.simulation.fields().grid().lower[0], -1, 1e-6);
    EXPECT_NEAR(totals.momentum[0] / totals.mass, 0.5, 1e-12);
    EXPECT_NEAR(totals.energy / flow.initial.energy, 1, 1e-10);
  }
}

TEST(Frames, AreRefusedWithTheirCause) {
  EXPECT_THAT(refusal(bubble, {"boundaries.x=wall"}), HasSubstr("the grid can move along no axis"));
  EXPECT_THAT(refusal(bubble, {R"(frame={"velocity":[0,1]})"}), HasSubstr("boundaries.y has a wall"));
  EXPECT_THAT(refusal(bubble, {R"(obstacles.o={"where":"x - 2"})"}),
              HasSubstr("a moving frame cannot be combined with an obstacle"));
  EXPECT_THAT(refusal(bubble, {"initial.1=null"}), HasSubstr("the grid holds no light at the start"));
}

}  // namespace
}  // namespace shockmix
