#include "case/sections.hpp"

namespace shockmix {

void read_physics(const Node& physics, Problem& problem) {
  physics.keys({"gravity"});
  if (physics.has("gravity")) problem.gravity = physics["gravity"].point(problem.grid.dim);
}

}  // namespace shockmix
