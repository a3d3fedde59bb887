#include <fmt/format.h>

#include <algorithm>

#include "case/field_names.hpp"
#include "case/sections.hpp"

namespace shockmix {
namespace {

std::vector<std::pair<std::string, Node>> entries(const Node& measure, const std::string& key) {
  return measure.has(key) ? measure[key].named() : std::vector<std::pair<std::string, Node>>();
}

Front read_front(const std::string& name, const Node& node, const Case& result, const Words& events) {
  const Grid& grid = result.problem.grid;
  const WordTable<Quantity> fields = cell_fields(result.problem, result.materials);
  node.keys({"from", "to", "field", "level", "fit"});
  Front front{name,
              read_point_on(node["from"], grid),
              read_point_on(node["to"], grid),
              {meaning_of(fields, read_field_name(node["field"], words_of(fields))), node["level"].number()},
              {}};
  if (dot(front.to - front.from, front.to - front.from) == 0) node["to"].must_be("another point than from");
  if (!node.has("fit")) return front;
  const std::vector<Node> ends = node["fit"].items(2, 2);
  front.fit = {ends[0].formula(events), ends[1].formula(events)};
  if ((*front.fit)[0].is_constant() && (*front.fit)[1].is_constant()) ends[1].above(ends[0].number());
  return front;
}

}  // namespace

void read_measure(const Node& measure, Case& result) {
  const Grid& grid = result.problem.grid;
  Measure& out = result.measure;
  measure.keys({"probes", "fronts", "regions", "events", "region_steps"});
  Words events;  // These are the events' names as variables of a formula.
  for (const auto& [name, node] : entries(measure, "events")) {
    if (node.is_parameter(name)) node.fail("a parameter has this name too");
    events.push_back(Formula::is_free_name(name) ? name : "_event" + std::to_string(events.size()));
  }
  for (const auto& [name, node] : entries(measure, "probes")) out.probes.push_back({name, read_point_on(node, grid)});
  for (const auto& [name, node] : entries(measure, "fronts"))
    out.fronts.push_back(read_front(name, node, result, events));
  for (const auto& [name, node] : entries(measure, "regions")) {
    node.keys(concat(shape_keys, Words{"material"}));
    out.regions.push_back(
        {name, read_shape(node, grid.dim), node.has("material") ? int(node["material"].choice(result.materials)) : -1});
  }
  if (!out.regions.empty() || measure.has("region_steps")) {
    out.region_steps =
        measure.get("region_steps", double(clamp<Index>(grid.all().size() / 1000, 1, 100))).integer(1, INT32_MAX);
  }
  const Words columns = history_columns(result);
  Words sorted = columns;
  std::sort(sorted.begin(), sorted.end());
  if (const auto twin = std::adjacent_find(sorted.begin(), sorted.end()); twin != sorted.end()) {
    measure.fail(fmt::format("two history columns would be called {}; change one of the names", *twin));
  }
  for (const auto& [name, node] : entries(measure, "events")) {
    node.keys({"column", "level"});
    out.events.push_back({name, columns[node["column"].choice(columns)], node["level"].number()});
  }
}

}  // namespace shockmix
