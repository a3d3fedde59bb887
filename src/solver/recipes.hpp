#pragma once

#include "solver/solver.hpp"

namespace shockmix {

/// How to make the stepper for some problem, and what it will hold.
struct Recipe {
  std::unique_ptr<Solver> (*make)(const Problem&);
  int variables, copies, number_bytes;
};

/// That of the problem's pairing.
Recipe recipe_for(const Problem& problem);

// Each of these picks, for a problem, among the kernels that its file in src/recipes compiles.
Recipe five_equation_linear(const Problem& problem);
Recipe five_equation_float(const Problem& problem);
Recipe five_equation_general(const Problem& problem);
Recipe five_equation_runge_kutta(const Problem& problem);
Recipe mixture_van_der_waals(const Problem& problem);
Recipe mixture_mie_gruneisen(const Problem& problem);
Recipe single_density(const Problem& problem);

}  // namespace shockmix
