// What every model, method and solver must do.
#include "support/schemes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/materials.hpp"

namespace shockmix {
namespace {

std::string name_of(const Words& scheme) { return fmt::format("{}", fmt::join(scheme, " ")); }

TEST(EveryScheme, ConservesInAClosedBoxOfAnyGeometry) {
  const std::vector<std::pair<int, std::string>> shapes = {{1, "cartesian"}, {1, "axisymmetric"}, {1, "spherical"},
                                                           {2, "cartesian"}, {2, "axisymmetric"}, {3, "cartesian"}};
  for (const auto& [dim, geometry] : shapes) {
    for (const Words& scheme : all_schemes(dim, dim < 3)) {
      Flow flow(blast_case(dim, dim == 1   ? 83
                                : dim == 2 ? 29
                                           : 11),
                concat(scheme, Words{"grid.geometry=" + geometry, "time.end=0.6"}));
      EXPECT_LT(largest_drift(flow.run()), 1e-12) << name_of(scheme) << ' ' << dim << "D " << geometry;
    }
  }
}

TEST(EveryScheme, KeepsRestAtRestInRadialGeometry) {
  for (const auto& [dim, geometry] : {std::pair{1, "spherical"}, std::pair{2, "axisymmetric"}}) {
    for (const Words& scheme : all_schemes(dim)) {
      Flow flow(blast_case(dim, 20),
                concat(scheme, Words{std::string("grid.geometry=") + geometry, "initial.1.pressure=1"}));
      EXPECT_LT(max_distance(flow.run()["speed"], 0), 1e-13) << name_of(scheme) << ' ' << geometry;
    }
  }
}

/// Of the pressure from that of a fine spherical run.
double distance_from_sphere(const Flow& flow, const Values& sphere) {
  const Values expected = flow.at_centers(
      [&](const Point& x) { return sphere[std::size_t(min(std::sqrt(dot(x, x)), 0.999) * double(sphere.size()))]; });
  return mean_distance(flow["pressure"], expected);
}

TEST(EveryScheme, ConvergesToTheSphericalResultWithAxialSymmetryAndIn3D) {
  for (const Words& scheme : all_schemes(2)) {
    const Words line =
        variant_of(scheme).method == Method::unsplit ? concat(scheme, Words{"scheme.method=split"}) : scheme;
    const Values sphere = Flow(blast_case(1, 1500), concat(line, Words{"grid.geometry=spherical"})).run()["pressure"];
    const double coarse = distance_from_sphere(
        Flow(blast_case(2, 32), concat(scheme, Words{"grid.geometry=axisymmetric"})).run(), sphere);
    const double fine = distance_from_sphere(
        Flow(blast_case(2, 96), concat(scheme, Words{"grid.geometry=axisymmetric"})).run(), sphere);
    EXPECT_LT(fine, coarse / 2) << name_of(scheme);  // a shock converges at first order
    EXPECT_LT(distance_from_sphere(Flow(blast_case(3, 32), line).run(), sphere), 1.5 * coarse) << name_of(scheme);
  }
}

TEST(EveryScheme, GivesTheSameBitsInBlocks) {
  for (const int dim : {1, 2, 3}) {
    for (const Words& scheme : all_schemes(dim)) {
      const std::string blast = blast_case(dim, dim == 3 ? 11 : 43);
      Flow cut(blast, scheme, [](Problem problem) {
        problem.block_cells = {9, 5, 4};
        return make_solver(problem);
      });
      EXPECT_EQ(max_distance(cut.run()["density"], Flow(blast, scheme).run()["density"]), 0)
          << name_of(scheme) << ' ' << dim;
    }
  }
}

TEST(EveryScheme, RunsAStrongPointBlastWithDefaultSettings) {
  for (const Words& scheme : all_schemes(2)) {
    Flow flow(blast_case(2, 30), concat(scheme, Words{"grid.geometry=axisymmetric", "initial.1.ball.radius=0.04",
                                                      "initial.1.pressure=1e9", "time.max_steps=150"}));
    EXPECT_LT(largest_drift(flow.run()), 1e-12) << name_of(scheme);
  }
}

TEST(Radial, SphericalSoundWaveConvergesAtSecondOrder) {
  // The slowest standing wave in a closed sphere is sin(k r)/(k r), with tan k = k. It returns after 2 pi/(k c).
  const auto error = [](const Words& scheme, int cells) {
    Flow flow(blast_case(1, cells),
              concat(scheme, Words{"grid.geometry=spherical", "parameters.k=4.493409457909064", "time.end=2*pi/k",
                                   "initial.1=null", "initial.0.density=1.4*(1 + 1e-7*sin(k*x)/(k*x))",
                                   "initial.0.pressure=1 + 1.4e-7*sin(k*x)/(k*x)"}));
    const Values start = flow["pressure"];
    return mean_distance(flow.run()["pressure"], start) + mean_distance(flow["velocity_x"], Values(cells));
  };
  for (const Words& scheme : {Words{}, Words{"model=mixture-van-der-waals"}, Words{"scheme.method=runge-kutta"}}) {
    EXPECT_GT(std::log2(error(scheme, 50) / error(scheme, 100)), 1.8) << name_of(scheme);
  }
}

TEST(Unsplit, ObliqueSoundWaveConvergesAtSecondOrderAtCourantNumber09) {
  for (const Words& scheme : all_schemes(2)) {
    if (variant_of(scheme).method != Method::unsplit) continue;
    const auto error = [&](int cells) {
      const std::string wave = "1e-7*sin(2*pi*(x + 2*y))";
      Flow flow(blast_case(2, cells),
                concat(scheme,
                       Words{R"(boundaries={"x": "periodic", "y": "periodic"})", "initial.1=null", "time.end=2/sqrt(5)",
                             "initial.0.density=1.4*(1 + " + wave + ")", "initial.0.pressure=1 + 1.4*" + wave,
                             "initial.0.velocity=[\"" + wave + "/sqrt(5)\", \"2*" + wave + "/sqrt(5)\"]"}));
      const Values start = flow["pressure"];
      return mean_distance(flow.run()["pressure"], start);
    };
    EXPECT_GT(std::log2(error(48) / error(96)), 1.9) << name_of(scheme);
  }
}

TEST(EntropyFix, LeavesNoExpansionShockAtASonicPoint) {
  for (const Words& scheme : all_schemes(1)) {
    if (variant_of(scheme).method != Method::split) continue;
    Flow flow("sod", concat(scheme, Words{"grid.cells=[200]", "initial.0.velocity=[0.75]",
                                          "initial.1.half_space.point=[0.3]", "scheme.limiter=minmod"}));
    const Values density = flow.run()["density"];
    // In the exact fan, neighbouring cells there differ by 0.016.
    EXPECT_LT(max_distance(Values(&density[54], &density[65]), Values(&density[55], &density[66])), 0.021)
        << name_of(scheme);
  }
}

TEST(GammaTransport, HoldsAnInterfaceOnlyInQuasiConservativeForm) {
  EXPECT_LT(max_distance(Flow("t7-stiffened-interface").run()["pressure"], 1), 1e-12);
  Flow conservative("t7-stiffened-interface", {"scheme.form=conservative"});
  EXPECT_THAT(max_distance(conservative.run()["pressure"], 1),
              testing::AllOf(testing::Gt(0.04), testing::Lt(0.2)));  // prototype: 5 to 13 %
}

TEST(Thinc, KeepsADropSharpRoundAndInEquilibrium) {
  Flow flow(R"({"materials": )" + materials_json({"air", "water"}) +
            R"(, "grid": {"lower": [0, 0], "upper": [1, 1], "cells": [100, 100]},
    "boundaries": {"x": "periodic", "y": "periodic"}, "scheme": {"sharpen": "thinc"}, "time": {"end": 2e-3}, "initial": [
    {"material": "air", "density": 1.2, "pressure": 1e5, "velocity": [1000, 1000]},
    {"ball": {"center": [0.5, 0.5], "radius": 0.2}, "material": "water", "density": 1000, "pressure": 1e5, "velocity": [1000, 1000]}]})");
  const Values water = flow.run()["volume_fraction_water"];
  const Values radius = flow.at_centers([](const Point& x) { return 100 * std::hypot(x[0] - 0.5, x[1] - 0.5); });
  double skin = 0, outermost_water = 0, innermost_air = infinity;
  for (std::size_t n = 0; n < water.size(); ++n) {
    skin += water[n] > 0.01 && water[n] < 0.99 ? 1 / (2 * pi * 20) : 0;
    if (water[n] >= 0.5) outermost_water = max(outermost_water, radius[n]);
    else innermost_air = min(innermost_air, radius[n]);
  }
  RecordProperty("figures", fmt::format("skin {} radii {} {} pressure {}", skin, innermost_air, outermost_water,
                                        max_distance(flow["pressure"], 1e5) / 1e5));
  EXPECT_LE(skin, 3.5);
  EXPECT_LE(outermost_water - innermost_air, 2);
  EXPECT_LT(max_distance(flow["pressure"], 1e5), 1e-8 * 1e5);
  EXPECT_LT(largest_drift(flow), 1e-12);
}

TEST(Pairings, ThatAreNotBuiltAreRefusedWithThoseThatAre) {
  using testing::HasSubstr;
  EXPECT_THAT(refusal("sod", {"scheme.solver=van-leer"}), HasSubstr("model mass-fraction, method runge-kutta: ricca"));
  EXPECT_THAT(refusal("sod", {"model=mass-fraction"}), HasSubstr("cv"));
  EXPECT_THAT(refusal("liquid-gas-tube", {"scheme.method=unsplit"}), HasSubstr("2D"));
  EXPECT_THAT(refusal("aluminum-impact", {"model=mixture-van-der-waals"}), HasSubstr("noble-abel or van-der-waals"));
  EXPECT_THAT(refusal("shock-interface", {"model=mixture-mie-gruneisen"}), HasSubstr("tait"));
  EXPECT_THAT(refusal("moving-bubble", {"scheme.slip_fix=tangential"}), HasSubstr("do not vary in y"));
  EXPECT_THAT(refusal("moving-bubble", {"scheme.sharpen=thinc"}), HasSubstr("volume-fraction"));
}

TEST(Variants, RefuseAFeatureByItsName) {
  using testing::HasSubstr;
  EXPECT_THAT(refusal("sod", {"scheme.method=runge-kutta", "scheme.precision=single"}),
              HasSubstr("scheme.precision: single precision needs the method split"));
  EXPECT_THAT(refusal("sod", {"scheme.form=conservative"}),
              HasSubstr("scheme.form: the conservative form needs the model gamma-transport"));
  EXPECT_THAT(refusal("sod", {"model=mixture-van-der-waals", "scheme.slip_fix=total"}),
              HasSubstr("scheme.slip_fix: the total slip fix cannot be combined with a 1D grid"));
}

TEST(Variants, SupportEveryFeatureSomewhere) {
  int number = 0;
  for (const FeatureEntry& entry : feature_catalogue()) {
    EXPECT_EQ(int(entry.feature), number++) << entry.name;
    const auto has_it = [&](const Variant& variant) { return variant.supports.has(entry.feature); };
    EXPECT_TRUE(std::any_of(variants().begin(), variants().end(), has_it)) << entry.name;
  }
}

}  // namespace
}  // namespace shockmix
