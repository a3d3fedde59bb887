// These functions read a case's sections. Each may use what those above it have put into the Case.
#pragma once

#include "case/case.hpp"
#include "case/node.hpp"
#include "geometry/cloud.hpp"
#include "support/table.hpp"

namespace shockmix {

class CsvFile;

void read_materials(const Node& materials, Case& result);
void read_grid(const Node& grid, Case& result);
void read_boundaries(const Node& boundaries, Case& result);
void read_physics(const Node& physics, Case& result);
void read_scheme(const Node& root, Case& result);
/// Fails if the materials or the scheme cannot conduct or diffuse as the case asks.
void check_transport(const Node& root, const Case& result);
/// Call this once all is read that a feature depends on.
void check_variant(const Node& root, const Problem& problem);
void read_refine(const Node& node, Problem& problem);
void read_obstacles(const Node& obstacles, Problem& problem);
void read_sources(const Node& sources, Problem& problem);
void read_frame(const Node& frame, Case& result);
/// Keeps the frame from moving along the radius or toward a wall. The defaults must have chosen the sides.
void hold_frame_at_walls(const Node& frame, Problem& problem);
void read_initial(const Node& initial, Case& result);
/// Settles the keys in Case::chosen, and writes them into the document.
void choose_defaults(const Node& root, Case& result);
void check_slip_fix(const Node& root, const Case& result);
void check_boundaries(const Node& boundaries, const Problem& problem);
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
/// Says whether any formula within a value uses a name.
bool formulas_mention(const Node& node, const std::string& name);
/// Fails at the node if kernels cannot work its formula out.
std::vector<Instruction> program_for(const Node& node, const Formula& formula);
/// Reads a formula in the coordinates and the time, or a table.
Signal read_signal(const Node& node, int dim);
/// It may be a table if the last variable is t.
Formula read_formula_or_table(const Node& node, const Words& variables);
/// Replaces an object by what `copy` makes of the table that its key `file` names. That may throw
/// std::invalid_argument.
void copy_file_into(const Node& node, const std::function<Json(const CsvFile&)>& copy);
/// Returns a column times the number that an object has under a key. That is required if the heading names a unit.
Values scaled_column(const Node& table, const std::string& key, const CsvFile& file, std::size_t column);
/// Returns the states that the inflows give at t = 0, at up to 100 faces along each axis of their sides.
/// Throws InputError if one is not admissible.
std::vector<Primitive> inflow_samples(const Problem& problem);

/// Reads a point that must lie on the grid.
Point read_point_on(const Node& node, const Grid& grid);

inline const Words shape_keys = {"ball", "box", "ellipsoid", "half_space", "polygon", "where"};
/// Reads the shape among an object's keys, and returns null if it has none.
ShapePtr read_shape(const Node& owner, int dim);
/// Does the same for an object that must have one.
ShapePtr require_shape(const Node& owner, int dim);
std::vector<Ball> read_cloud(const Node& node, const Grid& grid);
/// Reads an object with `lower` and `upper`.
Bounds read_bounds(const Node& box, int dim);

/// Fails with the reason if the case has no such field.
std::string read_field_name(const Node& node, const Words& allowed);
inline const Words style_keys = {"title", "length_scale", "time_scale"};
/// Changes a style by those of the keys that an object has.
void read_style(const Node& node, FigureStyle& style);
Image read_image(const Node& node, const Case& result);

}  // namespace shockmix
