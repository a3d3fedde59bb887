#include "initial/painter.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geometry/slabs.hpp"
#include "initial/hydrostatic.hpp"
#include "support/error.hpp"

namespace shockmix {
namespace {

/// A cut cell is halved this often along each axis, and the surface then taken as flat. At 10 cells to the radius
/// that gives a ball's volume to 1e-4.
constexpr int halvings_per_axis = 3;
/// A smaller ball takes more halvings, until its radius spans so many pieces. That gives its volume to 0.2 %.
constexpr double pieces_per_radius = 12;
constexpr int most_halvings_per_axis = 40;

bool same_thermodynamic_state(const Primitive& a, const Primitive& b) {
  return a.pressure == b.pressure && std::equal(a.mass.at, a.mass.at + max_materials, b.mass.at) &&
         std::equal(a.fraction.at, a.fraction.at + max_materials, b.fraction.at);
}

Point just_ahead(const Shape::Foot& foot, const Grid& grid) {
  return fma(1e-6 * grid.spacing(0), foot.normal, foot.point);
}

}  // namespace

Painter::Painter(const Grid& grid, const Materials& materials, const std::vector<Region>& regions, const Point& gravity)
    : grid_(grid), materials_(materials), regions_(regions), uniform_(regions.size()), last_shock_(regions.size()) {
  for (std::size_t k = 0; k < regions.size(); ++k) {
    const auto* fill = std::get_if<MaterialFill>(&regions[k].fill);
    if (fill && fill->is_uniform() && !regions[k].hydrostatic) uniform_[k] = fill->state(materials, {});
    if (regions[k].hydrostatic && !columns_ && dot(gravity, gravity) > 0)
      columns_ = std::make_shared<HydrostaticColumns>(grid, materials, regions, gravity);
  }
}

const Layers& Painter::layers_near(const Bounds& box, std::size_t count) const {
  std::shared_ptr<LayerTree>& tree = trees_[count];
  if (!tree) tree = std::make_shared<LayerTree>(grid_, regions_, count);
  return tree->near(box);
}

std::vector<Primitive> Painter::paint(const CellBox& cells) const {
  std::vector<Primitive> result(cells.size());
  paint_part(cells, layers_near(bounds_of(grid_, cells), regions_.size()), cells, result);
  return result;
}

Primitive Painter::paint_cell(const Int3& cell, double hydrostatic) const {
  const Bounds box = bounds_of(grid_, {cell, {1, 1, 1}});
  return average(box, layers_near(box, regions_.size()), 0, hydrostatic);
}

/// Halves a range of cells until no shape cuts it, so that a cell costs the same however many regions there are.
void Painter::paint_part(const CellBox& part, const Layers& layers, const CellBox& whole,
                         std::vector<Primitive>& result) const {
  if (part.size() == 1) {
    const std::optional<double> hydrostatic = columns_ ? columns_->in_cell(part.first) : std::nullopt;
    result[whole.position(part.first)] = average(bounds_of(grid_, part), layers, 0, hydrostatic);
    return;
  }
  const Layers here = narrow(grid_, regions_, layers, bounds_of(grid_, part));
  if (here.size() == 1 && is_uniform_in(here[0].region, bounds_of(grid_, part))) {
    const Primitive state = average(bounds_of(grid_, {part.first}), here, 0, std::nullopt);
    for (Index n = 0; n < part.size(); n += part.count[0])
      std::fill_n(result.begin() + whole.position(part.cell(n)), part.count[0], state);
    return;
  }
  for (const CellBox& half : halves_of(part).second.at) paint_part(half, here, whole, result);
}

bool Painter::is_uniform_in(std::size_t region, const Bounds& box) const {
  const auto* shock = std::get_if<ShockFill>(&regions_[region].fill);
  if (!shock || !shock->is_plane || shock->decay < infinity) return uniform_[region].has_value();
  const auto beyond = [&](const Point& x) {
    return just_ahead(regions_[region].shape->foot(x, grid_.spacing(0)), grid_);
  };
  const Bounds front{beyond(box.lower), beyond(box.upper)};
  const Layers ahead = narrow(grid_, regions_, layers_near(front, region), front);
  return ahead.size() == 1 && uniform_[ahead[0].region];
}

Primitive Painter::average(const Bounds& box, const Layers& layers, int halvings,
                           std::optional<double> hydrostatic) const {
  const Layers here = narrow(grid_, regions_, layers, box);
  const auto split = [&](int axis, double at, int done) {
    Bounds low = box, high = box;
    low.upper[axis] = high.lower[axis] = at;
    const double share = volume_of(grid_, high) / (volume_of(grid_, low) + volume_of(grid_, high));
    return blend(materials_, average(low, here, done, hydrostatic), average(high, here, done, hydrostatic), share);
  };
  bool cut = false;
  double radius = infinity;
  for (const Layer& layer : here) {
    if (layer.cover != Cover::part) continue;
    cut = true;
    radius = min(radius, regions_[layer.region].shape->least_radius());
    for (int axis = 0; axis < grid_.dim; ++axis) {
      if (const auto face = regions_[layer.region].shape->flat_face(box, axis)) return split(axis, *face, halvings);
    }
  }
  if (cut && halvings < halvings_per_axis * grid_.dim)
    return split(halvings % grid_.dim, box.center()[halvings % grid_.dim], halvings + 1);
  const Point size = box.size();
  const auto longest = int(std::max_element(size.at, size.at + grid_.dim) - size.at);
  if (size[longest] * pieces_per_radius > radius && halvings < most_halvings_per_axis * grid_.dim)
    return split(longest, box.center()[longest], halvings + 1);
  Primitive state;
  for (const Layer& layer : here) {
    const double covered = layer.cover == Cover::all ? 1 : regions_[layer.region].shape->covered_fraction(box);
    state = cover_with(state, layer.region, box, covered, hydrostatic);
  }
  return state;
}

Primitive Painter::state_at(const Point& x, std::size_t count) const {
  if (count == regions_.size()) return state_among(layers_near({x, x}, count), x);
  // A tree would not pay for a count that is asked for only once.
  Layers top;
  for (std::size_t k = count; k-- > 0;) {
    if (regions_[k].shape && !(regions_[k].shape->level(x) > 0)) continue;
    top.insert(top.begin(), {k, Cover::all});
    if (regions_[k].is_opaque()) break;
  }
  return state_among(top, x);
}

Primitive Painter::state_among(const Layers& layers, const Point& x) const {
  const auto holds = [&](const Layer& layer) {
    return layer.cover == Cover::all || regions_[layer.region].shape->level(x) > 0;
  };
  auto layer = layers.end() - 1;
  while (layer > layers.begin() && !(holds(*layer) && regions_[layer->region].is_opaque())) --layer;
  const std::optional<double> hydrostatic = columns_ ? columns_->at(x) : std::nullopt;
  Primitive state;
  for (; layer < layers.end(); ++layer)
    state = cover_with(state, layer->region, {x, x}, holds(*layer) ? 1 : 0, hydrostatic);
  return state;
}

Primitive Painter::cover_with(const Primitive& below, std::size_t index, const Bounds& box, double covered,
                              std::optional<double> hydrostatic) const {
  if (covered == 0) return below;
  const Region& region = regions_[index];
  const Point x = box.center();
  try {
    const double share = region.share(x);
    if (!(share >= -1e-12 && share <= 1 + 1e-12))
      throw std::invalid_argument(fmt::format("the share must be from 0 to 1, got {}", share));
    if (share <= 0) return below;
    const auto* fill = std::get_if<MaterialFill>(&region.fill);
    if (region.source()) {
      const StateSource::Part part = region.source()->part_in(materials_, box);
      return blend(materials_, below, part.state, part.covered * covered * share);
    }
    if (fill && region.hydrostatic && hydrostatic)
      return blend(materials_, below, fill->at_pressure(materials_, *hydrostatic).state(materials_, x),
                   covered * share);
    const Primitive state = uniform_[index] ? *uniform_[index]
                            : fill          ? fill->state(materials_, x)
                                            : shock_at(index, x).behind;
    return blend(materials_, below, state, covered * share);
  } catch (const std::invalid_argument& error) {
    throw InputError(fmt::format("{}: at {}, {}", region.where, position_text(x, grid_.dim), error.what()));
  }
}

Painter::ShockStates Painter::shock_at(std::size_t index, const Point& x) const {
  const Region& region = regions_[index];
  const auto& shock = std::get<ShockFill>(region.fill);
  const Shape::Foot foot = region.shape->foot(x, grid_.spacing(0));
  const Point beyond = just_ahead(foot, grid_);
  const Primitive ahead = state_among(layers_near({beyond, beyond}, index), beyond);
  const auto refuse = [&](const std::string& cause) {
    return InputError(fmt::format("{}: at {}, {}", region.where, position_text(foot.point, grid_.dim), cause));
  };
  const auto reached = [&](const std::optional<Shocked>& shocked) {
    if (!shocked) throw refuse("the material ahead has no state behind so strong a shock");
    return *shocked;
  };

  std::optional<SolvedShock>& last = last_shock_[index];
  if (!last || !same_thermodynamic_state(last->ahead, ahead)) {
    if (shock.pressure && !(*shock.pressure > ahead.pressure)) {
      throw refuse(fmt::format("the shock's pressure must be above the {} ahead of it, got {}", ahead.pressure,
                               *shock.pressure));
    }
    last = {ahead, reached(shock.mach ? shock_at_mach(materials_, ahead, *shock.mach)
                                      : shock_to_pressure(materials_, ahead, *shock.pressure))};
  }
  Shocked local = last->front;
  if (shock.decay < infinity) {
    const double depth = std::sqrt(dot(x - foot.point, x - foot.point)), excess = local.state.pressure - ahead.pressure;
    local = reached(shock_to_pressure(materials_, ahead, ahead.pressure + excess * std::exp(-depth / shock.decay)));
  }
  local.state.velocity = fma(local.piston_speed, foot.normal, ahead.velocity);
  return {ahead, local.state, foot.normal, dot(ahead.velocity, foot.normal) + last->front.shock_speed};
}

}  // namespace shockmix
