#include "variants/linear.hpp"

namespace shockmix {

Recipe five_equation_linear(const Problem& problem) {
  return problem.materials.count == 1 ? linear_recipe<double, 1>(problem) : linear_recipe<double, 2>(problem);
}

}  // namespace shockmix
