#pragma once

#include "solver/problem.hpp"

namespace shockmix {

struct Recipe;

/// A model, method and solver that are built together.
struct Pairing {
  ModelKind model;
  Method method;
  std::string solver;
  Recipe (*recipe)(const Problem&);
};

/// Every pairing. A model's first is its default, and so is a method's first solver.
const std::vector<Pairing>& pairings();

}  // namespace shockmix
