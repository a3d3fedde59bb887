#include <fmt/format.h>

#include <algorithm>

#include "case/limits.hpp"
#include "case/sections.hpp"
#include "initial/stored/file_source.hpp"

namespace shockmix {
namespace {

void read_extent(const Node& node, int dim, Region& region) {
  region.shape = read_shape(node, dim);
  if (node.has("share")) region.share = node["share"].formula(coordinate_names(dim));
  if (region.share.is_constant() && !(region.share() >= 0 && region.share() <= 1)) node["share"].must_be("from 0 to 1");
}

bool read_hydrostatic(const Node& flag, const Problem& problem) {
  if (!flag.flag()) return false;
  const Point& gravity = problem.gravity;
  if (std::count(gravity.at, gravity.at + 3, 0.0) != 2) {
    flag.fail(fmt::format("needs physics.gravity along exactly one axis, and gravity is {}",
                          vector_text(gravity, problem.grid.dim)));
  }
  for (int axis = 0; axis < problem.grid.dim; ++axis) {
    if (gravity[axis] != 0 && problem.boundaries[axis][0] == Boundary::periodic)
      flag.fail(fmt::format("a column needs a top and a bottom, but boundaries.{} is periodic", axis_names[axis]));
  }
  return true;
}

void read_material_region(const Node& node, const Case& result, Region& region) {
  const int dim = result.problem.grid.dim;
  read_extent(node, dim, region);
  region.fill = read_material_fill(node, result, coordinate_names(dim));
  region.hydrostatic = node.has("hydrostatic") && read_hydrostatic(node["hydrostatic"], result.problem);
  if (region.hydrostatic && !node.has("pressure") && !node.present({"temperature", "energy"}).empty())
    node["hydrostatic"].fail("needs a pressure, which holds at the top");
}

void read_file_region(const Node& node, const Case& result, Region& region) {
  const Grid& grid = result.problem.grid;
  read_extent(node.keys(concat(shape_keys, Words{"file", "share", "center", "geometry", "axis"})), grid.dim, region);
  Placement placement;
  if (node.has("center")) placement.center = node["center"].point(grid.dim);
  if (node.has("geometry")) placement.geometry = node["geometry"].word(geometry_words);
  if (node.has("axis")) placement.axis = int(node["axis"].choice(coordinate_names(grid.dim)));
  region.fill = make_file_source(Path(result.file).parent_path() / node["file"].text(), placement, grid,
                                 result.materials, result.initial.empty());
}

ShapePtr read_plane_front(const Node& shock, const Grid& grid) {
  Words directions;
  for (const std::string& axis : coordinate_names(grid.dim))
    directions = concat(directions, Words{'+' + axis, '-' + axis});
  const std::size_t direction = shock["toward"].choice(directions);
  const int axis = int(direction / 2);
  Point point{}, inward{};
  point[axis] = shock["at"].number();
  inward[axis] = direction % 2 == 0 ? -1 : 1;
  if (point[axis] < grid.lower[axis] || point[axis] > grid.upper[axis]) {
    shock["at"].must_be(fmt::format("on the grid, from {} to {}", grid.lower[axis], grid.upper[axis]));
  }
  return make_half_space(grid.dim, point, inward);
}

void read_shock(const Node& shock, const Grid& grid, Region& region) {
  shock.keys(concat(Words{"mach", "pressure", "at", "toward", "decay"}, shape_keys));
  if (shock.present({"mach", "pressure"}).size() != 1) shock.must_be("given its strength by one of mach and pressure");
  ShockFill fill;
  if (shock.has("mach")) fill.mach = shock["mach"].above(1);
  else fill.pressure = shock["pressure"].number();
  if (shock.has("decay")) fill.decay = shock["decay"].above(0);
  region.shape = read_shape(shock, grid.dim);
  fill.is_plane = !region.shape;
  region.fill = fill;
  if (region.shape && !shock.present({"at", "toward"}).empty())
    shock.must_be("given its front by `at` and `toward`, or by a shape, not both");
  if (!region.shape) region.shape = read_plane_front(shock, grid);
}

/// Returns a material's own rho0, or else its density where it first appears: in a region, or else in an inflow.
double typical_density(int material, const Case& result, const std::vector<Primitive>& inflowing) {
  const Eos& eos = result.problem.materials.eos[material];
  if (eos.rest_density() > 0) return eos.rest_density();
  const Grid& grid = result.problem.grid;
  constexpr int probes = 7;
  for (const Region& region : result.initial) {
    if (const double stored = region.source() ? region.source()->typical_density(material) : 0;
        stored > 0 && stored < eos.max_density())
      return stored;
    const auto* fill = std::get_if<MaterialFill>(&region.fill);
    for (int n = 0; fill && fill->material == material && n < probes; ++n) {
      const Point x = fma((n + 0.5) / probes, grid.upper - grid.lower, grid.lower);
      const double density = fill->density_and_pressure(result.problem.materials, x.at)[0];
      if (density > 0 && density < eos.max_density()) return density;
    }
  }
  for (const Primitive& state : inflowing) {
    if (state.mass[material] > 0) return state.mass[material];
  }
  return min(1.0, eos.max_density() / 2);
}

}  // namespace

MaterialFill read_material_fill(const Node& node, const Case& result, const Words& variables) {
  const Materials& materials = result.problem.materials;
  const int dim = result.problem.grid.dim;
  MaterialFill fill;
  fill.material = int(node["material"].choice(result.materials));
  const bool barotropic = materials.eos[fill.material].as<Tait>() != nullptr;
  if (node.present({"temperature", "energy"}).empty()) {
    if (!barotropic || node.has("density")) fill.density = read_formula_or_table(node["density"], variables);
    if (!barotropic || node.has("pressure") || !fill.density)
      fill.pressure = read_formula_or_table(node["pressure"], variables);
  } else {
    if (barotropic)
      node.fail("the state of a Tait liquid follows from its density or its pressure; give only one of those");
    if (const Words given = node.present({"density", "pressure", "temperature", "energy"}); given.size() != 2)
      node.fail("give two of density, pressure, temperature and energy, got " + listed(given, "and"));
    if (node.has("temperature") && materials.cv[fill.material] == 0)
      node["temperature"].fail(
          fmt::format("materials.{} has no cv, and so no temperature", result.materials[fill.material]));
    const auto read = [&](const char* key) {
      return node.has(key) ? std::optional(read_formula_or_table(node[key], variables)) : std::nullopt;
    };
    fill = {fill.material, read("density"), read("pressure"), {}, read("temperature"), read("energy")};
  }
  int axis = 0;
  for (const Node& component : node.get_json("velocity", dim == 1   ? "[0]"
                                                         : dim == 2 ? "[0, 0]"
                                                                    : "[0, 0, 0]")
                                   .components(dim)) {
    fill.velocity[axis++] = read_formula_or_table(component, variables);
  }
  try {
    if (fill.is_uniform()) fill.state(materials, {});
  } catch (const std::invalid_argument& error) {
    node.fail(fmt::format("material {}: {}", result.materials[fill.material], error.what()));
  }
  return fill;
}

void read_initial(const Node& initial, Case& result) {
  for (const Node& node : initial.items(1, limits::regions)) {
    Region region;
    region.where = node.where();
    region.entry = result.initial.empty() ? 0 : result.initial.back().entry + 1;
    std::vector<Ball> balls;
    if (const auto shock = node.peek("shock")) {
      node.keys({"shock"});
      read_shock(*shock, result.problem.grid, region);
    } else if (node.peek("file")) {
      read_file_region(node, result, region);
    } else {
      node.keys(concat(shape_keys, state_keys, Words{"share", "hydrostatic", "shock", "file", "cloud"}));
      read_material_region(node, result, region);
      if (node.has("cloud") && region.shape)
        node["cloud"].fail("a cloud is the region's shape; put any other in its key within");
      if (node.has("cloud")) balls = read_cloud(node["cloud"], result.problem.grid);
    }
    if (result.initial.empty() &&
        (region.shape || !balls.empty() || !region.share.is_constant() || region.share() != 1)) {
      node.fail("the first region fills the grid, so that every cell has a state: it takes no shape, shock or share");
    }
    if (balls.empty()) result.initial.push_back(region);
    for (const Ball& ball : balls) {
      region.shape = make_ellipsoid(result.problem.grid.dim, ball.center, filled<3>(ball.radius));
      result.initial.push_back(region);
    }
    if (result.initial.size() > limits::regions + 1)
      node.fail(fmt::format("with the balls of clouds, there are over {} regions", limits::regions));
  }
  const std::size_t shocks = std::count_if(result.initial.begin(), result.initial.end(), [](const Region& region) {
    return std::holds_alternative<ShockFill>(region.fill);
  });
  if (shocks > limits::shocks)
    initial.fail(fmt::format("there are {} shocks; the limit is {}", shocks, limits::shocks));
  const std::vector<Primitive> inflowing = inflow_samples(result.problem);
  Materials& materials = result.problem.materials;
  for (int k = 0; k < max_materials; ++k)
    materials.typical_density[k] = typical_density(k < materials.count ? k : 0, result, inflowing);
}

}  // namespace shockmix
