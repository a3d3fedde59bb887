#include "variants/linear.hpp"

namespace shockmix {

Recipe five_equation_float(const Problem& problem) { return linear_recipe<float, 2>(problem); }

}  // namespace shockmix
