// These functions read a case's sections. Each may use what those above it have put into the Case.
#pragma once

#include "case/case.hpp"
#include "case/node.hpp"

namespace shockmix {

void read_materials(const Node& materials, Case& result);
void read_grid(const Node& grid, const Node& boundaries, Problem& problem);
void read_physics(const Node& physics, Problem& problem);
void read_scheme(const Node& root, Case& result);
/// Call this once all is read that a feature depends on.
void check_variant(const Node& root, const Problem& problem);
void read_refine(const Node& node, Problem& problem);
void read_initial(const Node& initial, Case& result);
void check_slip_fix(const Node& root, const Case& result);
void read_measure(const Node& measure, Case& result);
void read_output(const Node& output, Case& result);
void read_expect(const Node& expect, Case& result);

/// Fails at `cause` if the grid, with its cells halved so many times, is past a limit.
void check_grid_size(const Node& cause, const Grid& grid, int levels);

/// Reads a point that must lie on the grid.
Point read_point_on(const Node& node, const Grid& grid);

inline const Words shape_keys = {"ball", "box", "ellipsoid", "half_space", "where"};
/// Reads the shape among an object's keys, and returns null if it has none.
ShapePtr read_shape(const Node& owner, int dim);
/// Reads an object with `lower` and `upper`.
Bounds read_bounds(const Node& box, int dim);

/// Fails with the reason if the case has no such field.
std::string read_field_name(const Node& node, const Words& allowed);
Image read_image(const Node& node, const Case& result);

}  // namespace shockmix
