#include "variants/linear.hpp"

namespace shockmix {

SolverPlan five_equation_float(const Problem& problem) { return fast_path<float, 2>(problem); }

}  // namespace shockmix
