#include <fmt/format.h>

#include "case/sections.hpp"
#include "solver/side_states.hpp"

namespace shockmix {
namespace {

/// Returns why the grid cannot move along an axis, or an empty text.
std::string hindrance(const Problem& problem, int axis) {
  if (axis == problem.grid.radial_axis()) return fmt::format("{} is the radius", axis_names[axis]);
  for (const SideCells& part : all_side_parts(problem)) {
    if (part.axis == axis && part_of(problem, part).kind == Boundary::wall)
      return fmt::format("boundaries.{} has a wall, which would move with it", axis_names[axis]);
  }
  return {};
}

}  // namespace

void read_frame(const Node& node, Case& result) {
  const int dim = result.problem.grid.dim;
  FrameMotion& frame = result.problem.frame;
  if (node.keys({"velocity", "follow"}).present({"velocity", "follow"}).size() != 1)
    node.must_be("given one of velocity and follow");
  if (node.has("velocity")) frame.velocity = node["velocity"].point(dim);
  else frame.follows = int(node["follow"].choice(result.materials));
  for (int axis = 0; axis < dim; ++axis) frame.axes[axis] = frame.follows >= 0 || frame.velocity[axis] != 0;
}

void hold_frame_at_walls(const Node& node, Problem& problem) {
  FrameMotion& frame = problem.frame;
  Words causes;
  for (int axis = 0; axis < problem.grid.dim; ++axis) {
    const std::string cause = causes.emplace_back(hindrance(problem, axis));
    if (cause.empty()) continue;
    if (frame.velocity[axis] != 0)
      node["velocity"].fail(fmt::format("the grid cannot move along {}, as {}", axis_names[axis], cause));
    frame.axes[axis] = false;
  }
  if (frame.follows >= 0 && !frame.moves())
    node["follow"].fail("the grid can move along no axis: " + listed(causes, "and"));
}

}  // namespace shockmix
