#include <fmt/format.h>
#include <fmt/ranges.h>

#include "commands/verify/reference.hpp"
#include "ranks/world.hpp"
#include "support/schemes.hpp"

namespace shockmix {
namespace {

using testing::HasSubstr;

/// Returns settings that stand the shipped column along an axis, with gravity toward its low or its high side.
Words column_along(int dim, int axis, bool downward = true) {
  const auto list = [&](double along, double across) {
    Values values(dim, across);
    values[axis] = along;
    return fmt::format("[{}]", fmt::join(values, ","));
  };
  Words settings = {"grid.lower=" + list(downward ? 0 : -1, 0),
                    "grid.upper=" + list(downward ? 1 : 0, 0.04),
                    "grid.cells=" + list(100, 4),
                    "physics.gravity=" + list(downward ? -9.81 : 9.81, 0),
                    "initial.1.half_space.point=" + list(downward ? 0.503 : -0.503, 0),
                    "initial.1.half_space.normal=" + list(downward ? -1 : 1, 0),
                    "time.max_steps=500"};
  for (const std::string& name : coordinate_names(dim)) settings.push_back("boundaries." + name + "=wall");
  return settings;
}

// An independent prototype stays below 4e-12 m/s. With gravity as a source in the cells it reaches 3.5e-4 m/s.
TEST(Gravity, WaterUnderAirStaysAtRest) {
  for (const std::string depth : {"0.5", "0.503"}) {
    Flow flow("hydrostatic-column", {"parameters.depth=" + depth, "time.end=1", "time.max_steps=20000"});
    EXPECT_LT(max_distance(flow.run()["speed"], 0), 1e-10) << depth;
    EXPECT_EQ(flow.simulation.step(), 20000);
  }
}

TEST(Gravity, ColumnStaysAtRestInRadialGeometryWithThincAndInTaitWater) {
  const Words round = {"grid.geometry=axisymmetric"};
  for (const Words& settings : {concat(column_along(2, 0), round), concat(column_along(2, 1), round),
                                concat(column_along(1, 0), Words{"grid.geometry=spherical"}),
                                concat(column_along(2, 1), Words{"scheme.sharpen=thinc"}),
                                concat(column_along(1, 0), Words{"materials.water=water-tait"})}) {
    EXPECT_LT(max_distance(Flow("hydrostatic-column", settings).run()["speed"], 0), 1e-10)
        << testing::PrintToString(settings);
  }
}

TEST(Gravity, SinkingColumnIsTheSameAlongEachAxisAndInAMirror) {
  const Words unbalanced = {"initial.1.hydrostatic=false", "time.max_steps=60"};
  const Values line = Flow("hydrostatic-column", concat(column_along(1, 0), unbalanced)).run()["pressure"];
  EXPECT_GT(max_distance(line, 1e5), 1000);
  for (int axis = 0; axis < 3; ++axis) {
    for (const bool downward : {true, false}) {
      Flow flow("hydrostatic-column", concat(column_along(3, axis, downward), unbalanced));
      const Values expected = flow.at_centers([&](const Point& x) { return line[int(100 * std::abs(x[axis]))]; });
      // The round-off in water's pressure is in proportion to rho c^2, which is 2.6e9 Pa.
      EXPECT_LT(max_distance(flow.run()["pressure"], expected), 1e-4) << axis << ' ' << downward;
    }
  }
}

TEST(Gravity, RefinedColumnStaysNearlyAtRest) {
  if (mpi_version().empty()) GTEST_SKIP() << "this build has no p4est";
  Flow flow("hydrostatic-column", concat(column_along(2, 1), Words{"refine.levels=2", "refine.block_cells=[8,8]"}));
  EXPECT_GT(flow.simulation.field().blocks()->total_cells(), 400);
  // Without any balance, the fluids would fall at g t.
  const double fall = 9.81 * flow.run().simulation.time();
  EXPECT_LT(max_distance(flow["speed"], 0), 0.02 * fall);
}

TEST(Gravity, UniformGasFallsFreely) {
  const std::string gas = R"({"materials": {"gas": {"eos": "ideal", "gamma": 1.4}}, "time": {"end": 1, "max_steps": 20},
    "initial": [{"material": "gas", "density": 1.4, "pressure": 1}], "scheme": {"skip_quiet": true}})";
  const Values gravity = {-0.3, 0.2, 0.1};
  // Without gravity, each of these grids would be skipped.
  for (const Values& cells : {Values{2000}, Values{400, 100}, Values{130, 36, 36}}) {
    const int dim = int(cells.size());
    Words settings = {
        fmt::format(R"(grid={{"lower": [{}], "upper": [{}], "cells": [{}]}})", fmt::join(Values(dim, 0), ","),
                    fmt::join(Values(dim, 1), ","), fmt::join(cells, ",")),
        fmt::format("physics.gravity=[{}]", fmt::join(gravity.begin(), gravity.begin() + dim, ","))};
    for (const std::string& axis : coordinate_names(dim)) settings.push_back("boundaries." + axis + "=periodic");
    Flow flow(gas, settings);
    flow.run().simulation.preview(true);
    const double t = flow.simulation.time();
    for (int axis = 0; axis < dim; ++axis)
      EXPECT_LT(max_distance(flow[std::string("velocity_") + axis_names[axis]], gravity[axis] * t), 1e-13) << dim;
    EXPECT_LT(max_distance(flow["density"], 1.4), 1e-13) << dim;
    // A first-order step could misplace the kinetic energy rho (g dt)^2/2, and so no more than this in all of them.
    EXPECT_LT(max_distance(flow["pressure"], 1), 1.4 * square(0.4 * t) / 20) << dim;
  }
}

TEST(Gravity, ClosedBoxKeepsItsMassesAndTheSumOfItsEnergies) {
  // The potential energy is the integral of rho y, as gravity is -1.
  const auto potential = [](const Flow& flow) {
    const Values rho = flow["density"], y = flow.at_centers([](const Point&x) { return x[1]; });
    double sum = 0;
    for (std::size_t n = 0; n < rho.size(); ++n) sum += rho[n] * y[n];
    return sum / double(rho.size());
  };
  Flow flow(blast_case(2, 64), {"physics.gravity=[0,-1]", "initial.1.pressure=1", "time.end=0.5"});
  const double before = potential(flow), released = before - potential(flow.run());
  const Totals& after = flow.simulation.totals();
  for (int k = 0; k < 2; ++k) EXPECT_NEAR(after.masses.at(k) / flow.initial.masses.at(k), 1, 1e-12);
  EXPECT_GT(released, 0.03);
  // The work is summed with the contacts' speeds and not the mass fluxes, so the two agree only to truncation error.
  EXPECT_NEAR((after.energy - flow.initial.energy) / released, 1, 0.03);
}

TEST(Gravity, BlocksGiveTheSameBitsAsOneBlock) {
  const Words settings = {"physics.gravity=[0.3,-1]", "time.max_steps=30"};
  Flow whole(blast_case(2, 37), settings), cut(blast_case(2, 37), settings, [](Problem problem) {
    problem.block_cells = {9, 5, 0};
    return make_solver(problem);
  });
  whole.run();
  cut.run();
  for (const std::string& field : whole.setup.output.fields)
    EXPECT_EQ(max_distance(cut[field], whole[field]), 0) << field;
}

TEST(Gravity, IsRefusedByTheOtherSchemes) {
  for (const Words& scheme : all_schemes(2)) {
    const bool takes_it = variant_of(scheme).supports.has(Feature::gravity);
    EXPECT_THAT(refusal(blast_case(2, 8), concat(scheme, Words{"physics.gravity=[0,-1]"})),
                HasSubstr(takes_it ? "accepted" : "physics.gravity"))
        << scheme[0] << ' ' << scheme[1];
  }
}

TEST(Gravity, IsRefusedByTheReferencesThatLackIt) {
  const Case setup = test_case("sod", {"physics.gravity=[-1]"});
  using Against = Expectation::Against;
  for (const Against against : {Against::exact, Against::radial, Against::advected}) {
    Expectation entry;
    entry.against = against;
    EXPECT_THAT([&] { make_reference(setup, entry, 0.1); },
                testing::ThrowsMessage<InputError>(HasSubstr("physics.gravity")));
  }
}

}  // namespace
}  // namespace shockmix
