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

/// Reads a formula in some names. Those that no formula could spell keep their places, but cannot be used.
Formula read_formula_in(const Node& node, Words names) {
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (node.is_parameter(names[k]) && formulas_mention(node, names[k]))
      node.fail(
          fmt::format("{} could be the parameter or what is measured; give the parameter another name", names[k]));
    if (node.is_parameter(names[k]) || !(Formula::is_free_name(names[k]) || contains(coordinate_names(3), names[k])))
      names[k] = "_" + std::to_string(k);
  }
  return node.formula(names);
}

Integrand read_integrand(const Node& node, const Case& result) {
  const int dim = result.problem.grid.dim;
  WordTable<IntegrandVariable> variables;
  const auto add = [&](const std::string& name, IntegrandVariable::Kind kind, const Quantity& quantity) {
    variables.push_back({name, {int(variables.size()), kind, quantity}});
  };
  for (const auto& [name, quantity] : cell_fields(result.problem, result.materials))
    add(name, IntegrandVariable::field, quantity);
  if (dim > 1) add("vorticity", IntegrandVariable::vorticity, {});
  for (int axis = 0; axis < dim; ++axis)
    add(axis_names[axis], IntegrandVariable::coordinate, {Quantity::density, axis});

  // A field's name stands for itself, even if it is one that a formula cannot spell.
  const Words names = words_of(variables);
  const auto whole = node.is_text() ? std::find(names.begin(), names.end(), trimmed(node.text())) : names.end();
  if (whole != names.end() && !node.is_parameter(*whole))
    return {{{Instruction::variable, double(whole - names.begin())}}, {meaning_of(variables, *whole)}};
  const Formula formula = read_formula_in(node, names);
  Integrand integrand{program_for(node, formula), {}};
  for (const auto& entry : variables) {
    if (formula.uses(entry.second.number)) integrand.variables.push_back(entry.second);
  }
  return integrand;
}

MeasuredIntegral read_profile(const std::string& name, const Node& node, const Case& result) {
  const Words axes = coordinate_names(result.problem.grid.dim);
  if (name == "time" || name == "." || contains(coordinate_names(3), name))
    node.fail("profiles.h5 needs this name for something else; choose another");
  node.keys(concat(Words{"of", "along", "integrals"}, shape_keys));
  MeasuredIntegral profile{name, read_shape(node, result.problem.grid.dim), read_integrand(node["of"], result), {}};
  profile.integrand.along = int(node["along"].choice(axes));
  if (node["of"].is_text() && contains(field_names(result.problem, result.materials), node["of"].text()))
    profile.field = node["of"].text();
  for (const auto& [own, formula] : entries(node, "integrals"))
    profile.integrals.emplace_back(own, read_formula_in(formula, {"mean", axes[profile.integrand.along]}));
  return profile;
}

/// Each of them takes a pass over its cells, which costs about as much as a step does.
void read_region_steps(const Node& measure, Case& result) {
  const Measure& out = result.measure;
  const auto passes = Index(out.regions.size() + out.integrals.size() + out.profiles.size());
  if (passes == 0 && !measure.has("region_steps")) return;
  if (!measure.has("region_steps")) result.chosen.emplace_back("measure.region_steps");
  const Index usual = clamp<Index>(result.problem.grid.all().size() / 1000, 1, clamp<Index>(20 * passes, 1, 100));
  result.measure.region_steps = measure.get("region_steps", double(usual)).integer(1, INT32_MAX);
}

}  // namespace

void read_measure(const Node& measure, Case& result) {
  const Grid& grid = result.problem.grid;
  Measure& out = result.measure;
  measure.keys({"probes", "fronts", "regions", "integrals", "profiles", "derived", "events", "region_steps"});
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
  for (const auto& [name, node] : entries(measure, "integrals")) {
    node.keys(concat(Words{"of"}, shape_keys));
    out.integrals.push_back({name, read_shape(node, grid.dim), read_integrand(node["of"], result), {}});
  }
  for (const auto& [name, node] : entries(measure, "profiles"))
    out.profiles.push_back(read_profile(name, node, result));
  read_region_steps(measure, result);
  for (const auto& [name, node] : entries(measure, "derived")) {
    if (contains({"status", "steps", "wall_seconds", "fallbacks", "leaked_mass", "l1_density_error", "order"}, name))
      node.fail("a study's table has a column of this name; choose another");
    const Words given = node.keys({"of", "rate"}).present({"of", "rate"});
    if (given.size() != 1) node.must_be("given its formula by one of `of` and `rate`");
    out.derived.push_back({name, read_formula_in(node[given[0]], history_columns(result)), node.has("rate")});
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
