#include "support/flow.hpp"

namespace shockmix {
namespace {

Flow shocked(const std::string& material, double density, double pressure) {
  return Flow(R"({"materials": {"m": )" + material + R"(}, "grid": {"lower": [0], "upper": [1], "cells": [2]},
    "time": {"end": 1}, "initial": [{"material": "m", "pressure": 1e5, "density": )" +
              std::to_string(density) + R"(}, {"shock": {"at": 0.5, "toward": "+x", "pressure": )" +
              std::to_string(pressure) + "}}]}");
}

/// Along a Hugoniot from rest, cv dT = G0 cv T d eta + (eta dp - p d eta)/(2 rho0), with eta = 1 - rho0/rho.
TEST(Temperature, CopperHeatsUpAlongItsHugoniot) {
  const Flow flow = shocked(
      R"({"eos": "linear-shock", "rho0": 8924, "c0": 3910, "s": 1.51, "gruneisen": 1.96, "cv": 393})", 8924, 5e10);
  const auto p = [](double eta) { return 8924 * square(3910.0) * eta / square(1 - 1.51 * eta); };
  const double step = (1 - 8924 / flow["density"][0]) / 20000;
  double T = 298.15;
  for (int n = 0; n < 20000; ++n)
    T += 1.96 * T * step + step * (n * p((n + 1) * step) - (n + 1) * p(n * step)) / (2 * 8924 * 393);
  EXPECT_NEAR(flow["temperature"][1], 298.15, 0.1);
  EXPECT_NEAR(flow["temperature"][0], T, 0.1);
}

TEST(Temperature, AWeakShockInASolidIsIsentropic) {
  // Along an isentrope with a constant rho G, T = T0 exp(G0 (1 - rho0/rho)).
  const Flow flow = shocked(R"({"builtin": "aluminum-linear-shock", "cv": 900, "T0": 300})", 2785, 2e8);
  const Values T = flow["temperature"];
  EXPECT_NEAR(T[0] / T[1], std::exp(2 * (1 - 2785 / flow["density"][0])), 1e-5);
}

TEST(Temperature, TheBuiltInWaterIsAtTwentyDegrees) {
  const Flow flow = shocked(R"("water-noble-abel-stiffened")", 998.2, 1e9);
  EXPECT_NEAR(flow["temperature"][1], 293.15, 0.2);
  EXPECT_NEAR(flow["sound_speed"][1], 1482, 1);
  // A shock of 1 GPa on the line S = 1482 + 1.92 u has u = 433 m/s.
  EXPECT_NEAR(flow["velocity_x"][0], 433, 0.1 * 433);
}

TEST(Temperature, GasesThatMixByMassStayAtOneTemperature) {
  Flow flow(R"j({"model": "mass-fraction", "time": {"end": 1e-3}, "boundaries": {"x": "periodic"},
    "materials": {"heavy": {"eos": "ideal", "gamma": 1.1, "cv": 600}, "light": {"eos": "ideal", "gamma": 1.66, "cv": 3100}},
    "grid": {"lower": [0], "upper": [1], "cells": [100]}, "initial": [
    {"material": "heavy", "density": "1e5/(0.1*600*300)", "pressure": 1e5, "velocity": [150]},
    {"box": {"lower": [0.2], "upper": [0.5]}, "material": "light", "density": "1e5/(0.66*3100*300)", "pressure": 1e5,
     "velocity": [150]}]})j");
  EXPECT_LT(max_distance(flow.run()["temperature"], 300), 1e-9);
  EXPECT_LT(max_distance(flow["pressure"], 1e5), 1e-6);
}

}  // namespace
}  // namespace shockmix
