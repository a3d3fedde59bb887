#include "io/output/fields.hpp"

#include <algorithm>

#include "geometry/stencil.hpp"

namespace shockmix {

BlockOutline outline_of(const BlockMap& map, int block, const Point& offset) {
  const int level = map.leaf(block).level;
  return {level, bounds_of(map.grid().at_level(level).moved(offset), map.cells(block))};
}

bool Fields::is_derived(const std::string& name) const { return !holds(name) && !sources_of(name, setup_).empty(); }

bool Fields::can_read(const Words& names) const {
  const Words held = held_for(names);
  return std::all_of(held.begin(), held.end(), [&](const std::string& name) { return holds(name); });
}

Words Fields::held_for(const Words& names) const {
  Words held;
  for (const std::string& name : names) {
    for (const std::string& source : is_derived(name) ? sources_of(name, setup_) : Words{name}) {
      if (!contains(held, source)) held.push_back(source);
    }
  }
  return held;
}

std::vector<Values> Fields::read(const Words& names, const CellBox& box) const {
  Words held;
  std::copy_if(names.begin(), names.end(), std::back_inserter(held), [&](auto& name) { return !is_derived(name); });
  std::vector<Values> found = held.empty() ? std::vector<Values>() : read_held(held, box), result;
  auto next = found.begin();
  for (const std::string& name : names) result.push_back(is_derived(name) ? derive(name, box) : std::move(*next++));
  return result;
}

Values Fields::derive(const std::string& name, const CellBox& box) const {
  const int dim = grid().dim;
  const Stencil stencil(grid(), box);
  const std::vector<Values> in = read_held(sources_of(name, setup_), stencil.halo);
  const bool speed = name == "speed", curl = name == "vorticity";

  Values out(box.size());
  for (Index n = 0; n < box.size(); n += box.count[0]) {
    Int3 cell = box.cell(n);
    for (int i = 0; i < box.count[0]; ++i, ++cell[0]) {
      const auto slope = [&](const Values& field, int axis) { return stencil.slope(field, cell, axis); };
      const auto twist = [&](int a, int b) { return slope(in[b], a) - slope(in[a], b); };
      Point parts{};
      for (int axis = 0; axis < dim && !curl; ++axis) {
        parts[axis] = speed ? in[axis][stencil.halo.position(cell)] : slope(in[0], axis);
      }
      if (curl && dim == 3) parts = {twist(1, 2), twist(2, 0), twist(0, 1)};
      out[n + i] = curl && dim == 2 ? twist(0, 1) : std::sqrt(dot(parts, parts));
    }
  }
  return out;
}

}  // namespace shockmix
