#pragma once

#include "support/flow.hpp"

namespace shockmix {

/// Returns the settings for each pairing that runs in so many dimensions. Unless `every_flux`, Runge-Kutta takes only a
/// model's default.
inline std::vector<Words> all_schemes(int dim, bool every_flux = false) {
  const Feature grid = std::array{Feature::grid_1d, Feature::grid_2d, Feature::grid_3d}[dim - 1];
  std::vector<Words> schemes;
  for (const auto& [variant, solver] : pairings()) {
    const bool repeats = variant->method == Method::runge_kutta && solver != variant->solvers[0];
    if (!variant->supports.has(grid) || (repeats && !every_flux)) continue;
    schemes.push_back({"model=" + variant->model->name, "scheme.method=" + word_for(method_words, variant->method),
                       "scheme.solver=" + solver});
  }
  schemes.push_back({"model=volume-fraction", "scheme.method=split", "scheme.solver=hllc", "scheme.sharpen=thinc"});
  return schemes;
}

/// Returns all_schemes(), and order 5 with and without THINC.
inline std::vector<Words> schemes_of_both_orders(int dim, bool every_flux = false) {
  const Words fifth = {"model=volume-fraction", "scheme.method=split", "scheme.order=5",
                       "scheme.splitting=second-order"};
  std::vector<Words> schemes = all_schemes(dim, every_flux);
  schemes.insert(schemes.end(), {fifth, concat(fifth, Words{"scheme.sharpen=thinc"})});
  return schemes;
}

/// Returns the first row of the table with the model and the method of one of those schemes.
inline const Variant& variant_of(const Words& scheme) {
  for (const Variant& variant : variants()) {
    if (contains(scheme, "model=" + variant.model->name) &&
        contains(scheme, "scheme.method=" + word_for(method_words, variant.method)))
      return variant;
  }
  throw std::logic_error("these settings name no variant");
}

inline bool takes_liquids(const Words& scheme) {
  return contains(variant_of(scheme).model->equations_of_state, "stiffened");
}

/// This has a ball of hot light gas at the origin, in a closed unit box. Every model can run it.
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

/// Returns the largest drift of mass, energy, and each material's mass where the model conserves that.
inline double largest_drift(const Flow& flow) {
  const Totals &before = flow.initial, &after = flow.simulation.totals();
  Values ratios = {after.mass / before.mass, after.energy / before.energy};
  for (std::size_t k = 0; k < before.masses.size(); ++k) ratios.push_back(after.masses[k] / before.masses[k]);
  return max_distance(ratios, 1);
}

}  // namespace shockmix
