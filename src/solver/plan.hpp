#pragma once

#include <functional>
#include <memory>

#include "solver/problem.hpp"

namespace shockmix {

class Solver;

/// A plan says what a problem's solver will take, before it takes anything.
struct SolverPlan {
  int variables, number_bytes;
  int copies;     ///< of the state
  int ghosts;     ///< the layers of ghost cells round a block
  int transfers;  ///< how often a step reads or writes the whole state
  std::function<std::unique_ptr<Solver>()> make;
};

// Each of these chooses, for a problem, among the kernels that the file of its name in src/variants compiles.
SolverPlan five_equation_linear(const Problem& problem);
SolverPlan five_equation_float(const Problem& problem);
SolverPlan five_equation_general(const Problem& problem);
SolverPlan guarded_linear(const Problem& problem);
SolverPlan guarded_general(const Problem& problem);
SolverPlan guarded_linear_float(const Problem& problem);
SolverPlan guarded_general_float(const Problem& problem);
SolverPlan five_equation_runge_kutta(const Problem& problem);
SolverPlan mixture_van_der_waals(const Problem& problem);
SolverPlan mixture_mie_gruneisen(const Problem& problem);
SolverPlan single_density(const Problem& problem);

}  // namespace shockmix
