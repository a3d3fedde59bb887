// These test viscosity, heat conduction and the mixing of gases. The cases in cases/real-fluids hold more.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

#include "blocks/forest.hpp"
#include "support/root.hpp"
#include "support/schemes.hpp"
#include "thermo/thermo.hpp"

namespace shockmix {
namespace {

/// Becker (1922) has x = L (ln(1 - w) - 3/8 ln(w - 3/8)) at Mach 2, where w = u/u1.
Primitive becker_state(double x) {
  const auto place = [](double w) { return 0.01051748 * (std::log(1 - w) - 0.375 * std::log(w - 0.375)); };
  const auto miss = [&](double w) { return place(w) - place(0.6875) - x; };
  const double low = 0.375 + 1e-15, w = miss(low) > 0 ? find_root(miss, low, 1 - 1e-15) : low, u1 = 2 * std::sqrt(1.4);
  return pure_state(0, 1 / w, (1 + u1 * u1 * (1 - w * w) / 7) / w, {u1 * w, 0, 0});
}

TEST(Diffusion, BeckersShockAtMach2ConvergesAtSecondOrder) {
  const auto error = [](int cells) {
    Flow flow("becker-shock", {fmt::format("grid.cells=[{}]", cells), R"j(initial=[
      {"material": "gas", "density": 1, "pressure": 1, "velocity": ["2*sqrt(1.4)"]},
      {"where": "x", "material": "gas", "density": "8/3", "pressure": 4.5, "velocity": ["0.75*sqrt(1.4)"]}])j"});
    flow.simulation.solver().start([&](int, const CellBox& box) {
      std::vector<Primitive> states;
      for_each_cell(box,
                    [&](const Int3& cell) { states.push_back(becker_state(flow.setup.problem.grid.center(cell)[0])); });
      return states;
    });
    flow.simulation.resume(0, 0, 0, 0, {});
    const Values exact = flow["density"];
    return mean_distance(flow.run()["density"], exact);
  };
  RecordProperty("errors", fmt::format("{} {} {}", error(100), error(200), error(400)));
  EXPECT_LT(error(200), 1e-3);
  EXPECT_GT(std::log2(error(200) / error(400)), 1.8);  // An independent prototype has 1.9.
}

TEST(Diffusion, TwoLayersCarryOneStress) {
  Flow flow(R"({"materials": {"thick": {"eos": "ideal", "gamma": 1.4, "viscosity": 0.5},
                              "thin": {"eos": "ideal", "gamma": 1.4, "viscosity": 0.01}},
    "grid": {"lower": [0, 0], "upper": [1, 1], "cells": [1, 20]}, "time": {"end": 30},
    "boundaries": {"x": "periodic", "y": ["no-slip", {"kind": "no-slip", "velocity": [0.01, 0]}]},
    "initial": [{"material": "thick", "density": 10, "pressure": 0.01},
                {"where": "y - 0.5", "material": "thin", "density": 0.2, "pressure": 0.01}]})");
  const double stress = 0.01 / (0.5 / 0.5 + 0.5 / 0.01);
  const Values exact =
      flow.at_centers([&](const Point& x) { return stress * max(x[1] / 0.5, 1 + (x[1] - 0.5) / 0.01); });
  EXPECT_LT(max_distance(flow.run()["velocity_x"], exact), 1e-3 * 0.01);  // The plain mean would leave 4.5e-2.
}

TEST(Diffusion, TaylorAndGreensVorticesDecayAtTheirRate) {
  for (const int order : {2, 5}) {
    Flow flow("taylor-green", {fmt::format("scheme.order={}", order)});
    const Values start = flow["velocity_x"], end = flow.run()["velocity_x"];
    const auto along_mode = [&](const Values& u) { return std::inner_product(u.begin(), u.end(), start.begin(), 0.0); };
    const double ratio = std::log(along_mode(start) / along_mode(end)) / (2 * 0.05);
    RecordProperty(fmt::format("order_{}", order), fmt::format("{}", ratio));
    EXPECT_NEAR(ratio, 1, 0.03);
  }
}

TEST(Diffusion, TheFlowInAPipeDecaysAtBesselsRate) {
  const auto error = [](int cells) {
    const std::string s = "(2.404826*y/2)^2";
    Flow flow("taylor-green",
              {"parameters.mu=0.02", "boundaries.y=no-slip", "time.end=2", "expect=null",
               fmt::format(R"(grid={{"lower": [0, 0], "upper": [9, 1], "cells": [1, {}], "geometry": "axisymmetric"}})",
                           cells),
               fmt::format(R"j(initial=[{{"material": "gas", "density": 1, "pressure": 1, "velocity": ["0.01*)j"
                           R"j((1 - {0}*(1 - {0}/4*(1 - {0}/9*(1 - {0}/16*(1 - {0}/25*(1 - {0}/36))))))", 0]}}])j",
                           s)});
    Values exact = flow["velocity_x"];
    for (double& u : exact) u *= std::exp(-5.783186 * 0.02 * 2);
    return max_distance(flow.run()["velocity_x"], exact) / 0.01;
  };
  EXPECT_LT(error(16), 1.15 * 4.5e-4);  // independent prototype
  EXPECT_LT(error(32), 1.15 * 1.2e-4);
}

/// A smooth flow of two gases between slip walls. Its exact rates of change come from Cartesian derivatives of the flow
/// in three dimensions, so they share no formula with the radial terms of the kernels.
class ManufacturedFlow {
 public:
  ManufacturedFlow(Geometry geometry, Words velocity, std::string ripple)
      : geometry_(geometry), dim_(int(velocity.size())), velocity_(std::move(velocity)), ripple_(std::move(ripple)) {
    for (const std::string& text : concat(Words{ripple_}, velocity_))
      formulas_.emplace_back(text, Parameters(), coordinate_names(dim_));
  }

  /// Returns the errors, as means by volume, in the rates of momentum along the last axis and of energy, as a tiny step
  /// has them.
  Vec<double, 2> errors(int cells) const {
    const double dt = 1e-7;
    Flow real(text(cells, 1, dt)), inviscid(text(cells, 0, dt));
    const Vec<Values, 2> with = conserved(real.run()), without = conserved(inviscid.run());
    return make_vec<2>([&](int k) {
      const Values exact = real.at_centers([&](const Point& x) { return rate(x, k == 0 ? dim_ - 1 : 3); });
      const Values volumes = real.at_centers([&](const Point& x) { return std::pow(x[dim_ - 1], int(geometry_)); });
      double sum = 0;
      for (std::size_t n = 0; n < exact.size(); ++n)
        sum += volumes[n] * std::abs((with[k][n] - without[k][n]) / dt - exact[n]);
      return sum / double(exact.size());
    });
  }

 private:
  std::string text(int cells, int factor, double dt) const {
    const auto each = [&](const std::string& item) { return fmt::format("{}", fmt::join(Words(dim_, item), ", ")); };
    const std::string state = fmt::format(R"j("pressure": 1, "temperature": "2 + {}", "velocity": ["{}"])j", ripple_,
                                          fmt::join(velocity_, R"(", ")"));
    return fmt::format(
        R"j({{"parameters": {{"f": {0}}}, "model": "volume-fraction", "time": {{"end": {1}}}, "materials": {{
      "a": {{"eos": "ideal", "gamma": 1.4, "cv": 1, "viscosity": "f", "bulk_viscosity": "f/2", "conductivity": "2*f"}},
      "b": {{"eos": "ideal", "gamma": 1.4, "cv": 3, "viscosity": "2*f", "bulk_viscosity": "f", "conductivity": "4*f"}}}},
      "grid": {{"lower": [{2}], "upper": [{3}], "cells": [{4}], "geometry": "{5}"}}, "boundaries": {{"x": "wall"{6}{7}}},
      "initial": [{{"material": "a", {8}}}, {{"material": "b", "share": "0.5 + 0.3*{9}", {8}}}]}})j",
        factor, dt, each("0"), each(R"("pi")"), each(std::to_string(cells)), word_for(geometry_words, geometry_),
        dim_ > 1 ? R"(, "y": "wall")" : "", dim_ > 2 ? R"(, "z": "wall")" : "", state, ripple_);
  }

  Vec<Values, 2> conserved(const Flow& flow) const {
    const Values rho = flow["density"], p = flow["pressure"], speed = flow["speed"];
    const Values u = flow[std::string("velocity_") + axis_names[dim_ - 1]];
    Vec<Values, 2> found;
    for (std::size_t n = 0; n < rho.size(); ++n) {
      found[0].push_back(rho[n] * u[n]);
      found[1].push_back(p[n] / 0.4 + rho[n] * square(speed[n]) / 2);
    }
    return found;
  }

  /// Returns the velocity at a point in space, and last the ripple.
  Vec<double, 4> flow_at(const Point& x) const {
    const int radius = geometry_ == Geometry::cartesian ? 3 : dim_ - 1;
    double r = 0;
    for (int d = radius; d < 3; ++d) r = std::hypot(r, x[d]);
    const Point on_grid = make_vec<3>([&](int d) { return d < radius ? x[d] : r; });
    return make_vec<4>([&](int d) {
      return d == 3       ? formulas_[0](on_grid)
             : d < radius ? formulas_[1 + d](on_grid)
                          : formulas_[dim_](on_grid) * x[d] / r;
    });
  }

  template <class F> static Vec<double, 4> derivative(const F& f, const Point& x, int axis) {
    const Point step = make_vec<3>([&](int d) { return d == axis ? 1e-4 : 0; });
    return 5e3 * (f(x + step) - f(x - step));
  }

  /// Returns the divergence of tau for a component from 0 to 2, and that of tau.U + k grad T for 3.
  double rate(const Point& x, int component) const {
    double total = 0;
    for (int n = 0; n < 3; ++n) {
      const auto flux = [&](const Point& at) {
        const auto grad =
            make_vec<3>([&](int d) { return derivative([&](const Point& y) { return flow_at(y); }, at, d); });
        const Vec<double, 4> flow = flow_at(at);
        const double mu = 1.5 + 0.3 * flow[3], divergence = grad[0][0] + grad[1][1] + grad[2][2];
        auto found = resized<4>(make_vec<3>(
            [&](int d) { return mu * (grad[n][d] + grad[d][n] + (d == n ? (0.5 - 2.0 / 3) * divergence : 0)); }));
        found[3] = dot(found, flow) + 2 * mu * grad[n][3];
        return found;
      };
      total += derivative(flux, x, n)[component];
    }
    return total;
  }

  Geometry geometry_;
  int dim_;
  Words velocity_;
  std::string ripple_;
  std::vector<Formula> formulas_;
};

TEST(Diffusion, AManufacturedSolutionConvergesAtSecondOrder) {
  const std::pair<ManufacturedFlow, int> flows[] = {
      {{Geometry::cartesian,
        {"sin(x)*cos(y)*cos(z)", "cos(x)*sin(2*y)*cos(z)/2", "-cos(2*x)*cos(y)*sin(z)"},
        "cos(x)*cos(y)*cos(z)"},
       12},
      {{Geometry::axisymmetric, {"sin(x)*cos(y)", "cos(2*x)*sin(y)"}, "cos(x)*cos(y)"}, 32},
      {{Geometry::spherical, {"sin(x)"}, "cos(x)"}, 64}};
  for (const auto& [flow, cells] : flows) {
    const Vec<double, 2> coarse = flow.errors(cells), fine = flow.errors(2 * cells);
    RecordProperty(fmt::format("orders_from_{}", cells),
                   fmt::format("{} {}", std::log2(coarse[0] / fine[0]), std::log2(coarse[1] / fine[1])));
    for (int k = 0; k < 2; ++k) EXPECT_GT(std::log2(coarse[k] / fine[k]), 1.8) << cells << ' ' << k;
  }
}

const Words all_three = {"materials.air.viscosity=0.01",
                         "materials.hot.viscosity=0.003",
                         "materials.hot.bulk_viscosity=0.01",
                         "materials.air.conductivity=0.02",
                         "materials.hot.conductivity=0.05",
                         "physics.diffusivity=5e-3",
                         "boundaries.x=no-slip"};

TEST(Diffusion, AClosedBoxConservesInEveryGeometryAndAcrossLevels) {
  const std::string real_gas =
      R"(materials.hot={"eos": "van-der-waals", "gamma": 1.6, "a": 0.1, "b": 0.01, "cv": 4, "conductivity": 0.1})";
  std::vector<std::pair<int, Words>> grids = {{1, {"grid.geometry=spherical"}},
                                              {2, {"scheme.order=5"}},
                                              {2, {"grid.geometry=axisymmetric", "scheme.relaxation=pressure"}},
                                              {2, {"physics=null", real_gas, "scheme.sharpen=thinc"}},
                                              {3, {}}};
  const Words in_corner = {"refine.levels=2", "refine.block_cells=[8,8]", "time.end=0.1",
                           R"(refine.within={"ball": {"center": [0.4, 0], "radius": 0.1}})"};
  if (Forest::is_available()) {
    grids.push_back({2, in_corner});
    grids.push_back({2, concat(in_corner, Words{"grid.geometry=axisymmetric"})});
    grids.push_back({3, {"refine.levels=1", "refine.block_cells=[8,8,8]", "time.end=0.02"}});
  }
  for (const auto& [dim, grid] : grids) {
    SCOPED_TRACE(fmt::format("{}D {}", dim, fmt::join(grid, " ")));
    Flow flow(blast_case(dim, dim == 3 ? 24 : 40), concat(all_three, grid));
    EXPECT_LT(largest_drift(flow.run()), 1e-12);
    EXPECT_EQ(flow.simulation.totals().counters.fallbacks, 0);
  }
}

TEST(Diffusion, TheBitsDoNotDependOnTheBlocksAndSinglePrecisionIsClose) {
  const Words settings = concat(all_three, Words{"physics.surface_tension=0.05"});
  Flow whole(blast_case(2, 37), settings), cut(blast_case(2, 37), settings, [](Problem problem) {
    problem.block_cells = {10, 7, 1};
    return make_solver(problem);
  });
  EXPECT_EQ(max_distance(whole.run()["density"], cut.run()["density"]), 0);
  Flow single(blast_case(2, 37), concat(settings, Words{"scheme.precision=single"}));
  EXPECT_LT(mean_distance(whole["density"], single.run()["density"]), 1e-5);
}

const std::string carried_slab =
    R"({"grid": {"lower": [0], "upper": [1e-3], "cells": [100]}, "boundaries": {"x": "periodic"},
  "materials": {"air": {"builtin": "air", "conductivity": 0.026},
                "slab": {"builtin": "water-stiffened", "cv": 588.33, "conductivity": 0.6}}, "time": {"end": 1e-5},
  "initial": [{"material": "air", "temperature": 300, "pressure": 1e5, "velocity": [100]},
    {"box": {"lower": [2.5e-4], "upper": [7.53e-4]}, "material": "slab", "temperature": 300, "pressure": 1e5, "velocity": [100]}]})";

TEST(Diffusion, AnInterfaceAtOneTemperatureKeepsItsPressure) {
  const std::string true_water =
      R"(materials.slab={"builtin": "water-noble-abel-stiffened", "q": -1e6, "conductivity": 0.6})";
  for (const Words& scheme :
       {Words{}, {"model=volume-fraction"}, {"scheme.sharpen=none"}, {"scheme.order=5"}, {true_water}}) {
    const double error = max_distance(Flow(carried_slab, scheme).run()["pressure"], 1e5) / 1e5;
    RecordProperty(scheme.empty() ? "default" : scheme[0], fmt::format("{}", error));
    EXPECT_LT(error, 1e-9) << testing::PrintToString(scheme);
  }
}

TEST(Diffusion, ATinyDiffusivityHardlyDisturbsAHotContact) {
  Flow flow(carried_slab, {"materials.air=air", "materials.slab=helium", "physics.diffusivity=1e-9", "grid.upper=[0.1]",
                           "grid.cells=[200]", R"(initial.1.box={"lower": [0.025], "upper": [0.075]})", "time.end=1e-3",
                           "initial.1.temperature=600"});
  EXPECT_LT(max_distance(flow.run()["pressure"], 1e5), 1e-6 * 1e5);  // An independent prototype has 1.4e-7.
}

TEST(Diffusion, GasesMixFromASharpStartEvenFasterThanSoundCanFollow) {
  for (const std::string D : {"7e-4", "7e-3", "7e-2"}) {
    for (const std::string heavy : {"air", "sf6"}) {
      Flow flow("error-function", {"parameters.D=" + D, "parameters.t0=1e-18", "initial.0.velocity=[0]",
                                   "time.end=1e-8", "initial.1.velocity=[0]", "materials.air=" + heavy});
      EXPECT_NO_THROW(flow.run()) << D << ' ' << heavy;
      EXPECT_LT(largest_drift(flow), 1e-12);
      EXPECT_LT(max_distance(flow["volume_fraction_helium"], 0.5), 0.5 + 1e-12) << D << ' ' << heavy;
    }
  }
}

TEST(Diffusion, AVeryViscousFlowTakesShorterStepsAndStaysStable) {
  Flow flow("sod", {"materials.gas.viscosity=1", "grid.cells=[50]", "boundaries.x=wall", "time.end=0.05"});
  EXPECT_LT(largest_drift(flow.run()), 1e-12);
  EXPECT_EQ(flow.simulation.totals().counters.fallbacks, 0);
  EXPECT_LT(max_distance(flow["velocity_x"], 0), 0.9 * 0.5 / (4.0 / 3));  // The stress is under the jump in pressure.
}

TEST(RealFluids, WhatIsNotBuiltIsRefusedWithItsCause) {
  const std::tuple<const char*, Words, const char*> refused[] = {
      {"couette", {"materials.gas.viscosity=-1"}, "materials.gas.viscosity: must be 0 or more"},
      {"couette", {"materials.gas.conductivity=-1"}, "materials.gas.conductivity: must be 0 or more"},
      {"laplace-drop", {"physics.surface_tension=-1"}, "physics.surface_tension: must be 0 or more"},
      {"error-function", {"physics.diffusivity=-1"}, "physics.diffusivity: must be 0 or more"},
      {"couette", {"scheme.method=runge-kutta"}, "viscosity needs the method split"},
      {"oscillating-drop", {"model=mixture-van-der-waals"}, "surface tension needs the model volume-fraction"},
      {"laplace-drop", {"materials.air=air"}, "between two materials, and the case has 3"},
      {"laplace-drop", {"materials.gas.conductivity=1"}, "give this one a cv"},
      {"laplace-drop", {"physics.diffusivity=1"}, "two ideal gases"},
      {"error-function", {"scheme.sharpen=thinc"}, "thinc would undo"},
      {"water-column", {"materials.air.conductivity=1", "materials.water=water-tait"}, "Tait liquid"},
      {"couette", {"boundaries.x.1.velocity=[1,0]"}, "slide along itself"},
      {"couette", {"boundaries.x.1.kind=wall"}, "must be no-slip"},
      {"couette", {"initial.0.pressure=1"}, "give two of"},
      {"couette", {"initial.0.temperature=-1"}, "temperature must be positive"},
      {"sod", {"initial.0.pressure=null", "initial.0.temperature=1"}, "has no cv"},
      {"laplace-drop", {"grid.cells=[9,9]", "refine.levels=1", "refine.block_cells=[8,8]"}, "a block needs 6 cells"}};
  for (const auto& [name, settings, cause] : refused) EXPECT_THAT(refusal(name, settings), testing::HasSubstr(cause));
}

}  // namespace
}  // namespace shockmix
