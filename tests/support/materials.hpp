#pragma once

#include "support/flow.hpp"
#include "thermo/thermo.hpp"

namespace shockmix {

/// One material for each equation of state, with the range in which the tests draw its states. Some tests
/// pick them by position, so a new one goes last.
struct TestMaterial {
  std::string json;
  double density, spread, pressure;  ///< densities lie within 1 +- spread of the first; pressures reach the last
};

inline const WordTable<TestMaterial> test_materials = {
    {"air", {R"({"eos": "ideal", "gamma": 1.4})", 1.2, 0.8, 1e6}},
    {"water", {R"({"eos": "stiffened", "gamma": 4.4, "p_inf": 6e8})", 1000, 0.1, 1e9}},
    {"covolume", {R"({"eos": "noble-abel", "gamma": 1.4, "b": 2e-3})", 100, 0.8, 1e8}},
    {"real_gas", {R"({"eos": "van-der-waals", "gamma": 1.4, "a": 5, "b": 1e-3})", 50, 0.8, 1e8}},
    {"products",
     {R"({"eos": "jwl", "rho0": 1840, "A": 854.5e9, "B": 20.5e9, "R1": 4.6, "R2": 1.35, "gruneisen": 0.25})", 1500, 0.2,
      2e11}},
    {"copper",
     {R"({"eos": "cochran-chan", "rho0": 8900, "A": 145.67e9, "B": 147.75e9, "E1": 2.99, "E2": 1.99, "gruneisen": 2,
                    "e_offset": 117.9e3})",
      8900, 0.05, 2e10}},
    {"aluminum",
     {R"({"eos": "linear-shock", "rho0": 2785, "c0": 5328, "s": 1.338, "gruneisen": 2})", 2785, 0.05, 2e10}},
    {"shock_water",
     {R"({"eos": "linear-shock", "rho0": 1000, "c0": 1483, "s": 2, "gruneisen": 2, "gruneisen_exponent": 1e-4})", 1050,
      0.04, 2e9}},
};

/// The `materials` of a case.
inline std::string materials_json(const Words& names) {
  std::string json;
  for (const std::string& name : names)
    json += (json.empty() ? "{\"" : ", \"") + name + "\": " + meaning_of(test_materials, name).json;
  return json + "}";
}

/// A drop of water that moves with the air round it, at 1e5 Pa and (1000, 700) m/s.
inline const std::string moving_drop = R"({"materials": )" + materials_json({"air", "water"}) + R"(,
  "grid": {"lower": [0, 0], "upper": [1, 1], "cells": [32, 32]}, "boundaries": {"x": "periodic", "y": "periodic"},
  "time": {"end": 3e-4}, "initial": [
  {"material": "air", "density": 1.2, "pressure": 1e5, "velocity": [1000, 700]},
  {"ball": {"center": [0.3, 0.3], "radius": 0.15}, "material": "water", "density": 1000, "pressure": 1e5, "velocity": [1000, 700]}]})";

inline Materials materials_of(const Words& names) {
  std::string regions;
  for (const std::string& name : names) {
    const TestMaterial& material = meaning_of(test_materials, name);
    regions += R"({"material": ")" + name + R"(", "density": )" + std::to_string(material.density) +
               R"(, "pressure": )" + std::to_string(material.pressure) + "},";
  }
  return test_case(R"({"grid": {"lower": [0], "upper": [1], "cells": [1]}, "time": {"end": 1}, "materials": )" +
                   materials_json(names) + R"(, "initial": [)" + regions + "]}")
      .problem.materials;
}

/// A pure state of one of the medium's materials, moving at up to about its sound speed.
inline Primitive random_state(Dice& dice, const Materials& materials, const Words& names, int k, int dim) {
  const TestMaterial& material = meaning_of(test_materials, names[k]);
  Primitive w = pure_state(k, material.density * dice.between(1 - material.spread, 1 + material.spread),
                           material.pressure * dice.between(0.1, 1));
  for (int axis = 0; axis < dim; ++axis) w.velocity[axis] = sound_speed(materials, w) * dice.between(-1.2, 1.2);
  return w;
}

}  // namespace shockmix
