// These functions read a case's sections. Each may use what those above it have put into the Case.
#pragma once

#include "case/case.hpp"
#include "case/node.hpp"

namespace shockmix {

void read_materials(const Node& materials, Case& result);
void read_grid(const Node& grid, const Node& boundaries, Case& result);
void read_physics(const Node& physics, Case& result);
void read_scheme(const Node& root, Case& result);
/// Fails if the materials or the scheme cannot conduct or diffuse as the case asks.
void check_transport(const Node& root, const Case& result);
/// Call this once all is read that a feature depends on.
void check_variant(const Node& root, const Problem& problem);
void read_refine(const Node& node, Problem& problem);
void read_initial(const Node& initial, Case& result);
/// Settles the keys in Case::chosen, and writes them into the document.
void choose_defaults(const Node& root, Case& result);
void check_slip_fix(const Node& root, const Case& result);
void check_inflows(const Node& boundaries, const Problem& problem);
void read_measure(const Node& measure, Case& result);
void read_output(const Node& output, Case& result);
void read_expect(const Node& expect, Case& result);

/// Fails at `cause` if the grid, with its cells halved so many times, is past a limit.
void check_grid_size(const Node& cause, const Grid& grid, int levels);

/// Returns the low and the high side of an axis, which are one node unless the case gives a list.
inline std::vector<Node> both_sides(const Node& axis) {
  return axis.is_list() ? axis.items(2, 2) : std::vector<Node>{axis, axis};
}

inline const Words state_keys = {"material", "density", "pressure", "temperature", "energy", "velocity"};
/// Reads those keys of an object, whose formulas may use these variables.
MaterialFill read_material_fill(const Node& node, const Case& result, const Words& variables);
std::shared_ptr<const InflowState> read_inflow(const Node& state, const Case& result);
/// Returns the states that the inflows give at t = 0, at up to 100 faces along each axis of their sides.
/// Throws InputError if one is not admissible.
std::vector<Primitive> inflow_samples(const Problem& problem);

/// Reads a point that must lie on the grid.
Point read_point_on(const Node& node, const Grid& grid);

inline const Words shape_keys = {"ball", "box", "ellipsoid", "half_space", "polygon", "where"};
/// Reads the shape among an object's keys, and returns null if it has none.
ShapePtr read_shape(const Node& owner, int dim);
/// Reads an object with `lower` and `upper`.
Bounds read_bounds(const Node& box, int dim);

/// Fails with the reason if the case has no such field.
std::string read_field_name(const Node& node, const Words& allowed);
Image read_image(const Node& node, const Case& result);

}  // namespace shockmix
