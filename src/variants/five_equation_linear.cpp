#include "variants/linear.hpp"

namespace shockmix {

SolverPlan five_equation_linear(const Problem& problem) {
  return problem.materials.count == 1 ? fast_path<double, 1>(problem) : fast_path<double, 2>(problem);
}

}  // namespace shockmix
