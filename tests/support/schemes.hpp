#pragma once

#include "support/flow.hpp"

namespace shockmix {

/// The settings for each pairing that runs in so many dimensions. Unless `every_flux`, Runge-Kutta takes only a
/// model's default.
inline std::vector<Words> all_schemes(int dim, bool every_flux = false) {
  std::vector<Words> schemes;
  const Pairing* previous = nullptr;
  for (const Pairing& pairing : pairings()) {
    const bool repeats = previous && previous->model == pairing.model && previous->method == pairing.method &&
                         pairing.method == Method::runge_kutta;
    previous = &pairing;
    if ((pairing.method == Method::unsplit && dim != 2) || (repeats && !every_flux)) continue;
    schemes.push_back({"model=" + word_for(model_words, pairing.model),
                       "scheme.method=" + word_for(method_words, pairing.method), "scheme.solver=" + pairing.solver});
  }
  schemes.push_back({"model=volume-fraction", "scheme.method=split", "scheme.solver=hllc", "scheme.sharpen=thinc"});
  return schemes;
}

/// A ball of hot light gas at the origin, in a closed unit box. Every model can run it.
inline std::string blast_case(int dim, int cells) {
  const auto list = [&](const std::string& item) {
    return "[" + item + (dim > 1 ? ", " + item : "") + (dim > 2 ? ", " + item : "") + "]";
  };
  return R"({"materials": {"air": {"eos": "ideal", "gamma": 1.4, "cv": 1}, "hot": {"eos": "ideal", "gamma": 1.67, "cv": 4}},
    "time": {"end": 0.25}, "grid": {"lower": )" +
         list("0") + R"(, "upper": )" + list("1") + R"(, "cells": )" + list(std::to_string(cells)) +
         R"(}, "boundaries": {"x": "wall")" + (dim > 1 ? R"(, "y": "wall")" : "") +
         (dim > 2 ? R"(, "z": "wall")" : "") + R"(},
    "initial": [{"material": "air", "density": 1, "pressure": 1},
                {"ball": {"center": )" +
         list("0") + R"(, "radius": 0.4}, "material": "hot", "density": 0.5, "pressure": 5}]})";
}

/// Of mass, energy, and each material's mass where the model conserves that.
inline double largest_drift(const Flow& flow) {
  const Totals &before = flow.initial, &after = flow.simulation.totals();
  Values ratios = {after.mass / before.mass, after.energy / before.energy};
  for (std::size_t k = 0; k < before.masses.size(); ++k) ratios.push_back(after.masses[k] / before.masses[k]);
  return max_distance(ratios, 1);
}

}  // namespace shockmix
