#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "case/field_names.hpp"
#include "case/limits.hpp"
#include "case/sections.hpp"
#include "geometry/obstacles.hpp"
#include "support/error.hpp"

namespace shockmix {
namespace {

using Kind = Expectation::Kind;
using Against = Expectation::Against;

using Quantities = WordTable<std::pair<Kind, std::string>>;

const WordTable<Kind> statistics = {{"min.", Kind::min},
                                    {"max.", Kind::max},
                                    {"mean.", Kind::mean},
                                    {"l1_error.", Kind::l1_error},
                                    {"max_error.", Kind::max_error},
                                    {"asymmetry.", Kind::asymmetry}};

const WordTable<Kind> extremes = {{".min", Kind::least},
                                  {".max", Kind::most},
                                  {".time_of_min", Kind::time_of_least},
                                  {".time_of_max", Kind::time_of_most}};

Quantities quantities(const Case& setup) {
  Quantities all = {{"fallbacks", {Kind::fallbacks, ""}}};
  if (setup.problem.obstacles) all.push_back({"leaked_mass", {Kind::leaked_mass, ""}});
  for (const std::string& column : history_columns(setup)) {
    all.push_back({column, {Kind::column, column}});
    all.push_back({"change." + column, {Kind::change, column}});
    for (const auto& [suffix, kind] : extremes)
      all.push_back({fmt::format("extremes.{}{}", column, suffix), {kind, column}});
  }
  for (const Front& front : setup.measure.fronts)
    all.push_back({"fronts." + front.name + ".speed", {Kind::front_speed, front.name}});
  for (const Event& event : setup.measure.events) all.push_back({"events." + event.name, {Kind::event, event.name}});
  for (const auto& [prefix, kind] : statistics) {
    for (const std::string& field : field_names(setup.problem, setup.materials))
      all.push_back({prefix + field, {kind, field}});
  }
  return all;
}

/// Returns the quantities of a case that has one of everything, each called *.
Quantities possible_quantities(int dim) {
  Case full;
  full.problem.grid.dim = dim;
  full.problem.materials.count = 1;
  full.problem.materials.cv[0] = 1;
  full.materials = {"*"};
  full.problem.obstacles =
      std::make_shared<Obstacles>(std::vector<Obstacle>{{"*", "", nullptr}}, Grid(), 0, Boundaries());
  full.measure.probes.emplace_back().name = full.measure.fronts.emplace_back().name = "*";
  full.measure.regions.emplace_back().name = full.measure.events.emplace_back().name = "*";
  full.measure.integrals.emplace_back().name = "*";
  return quantities(full);
}

/// Returns the kind of a quantity that some case could have. Fails for any other.
Kind possible_kind(const Node& quantity, const Words& known) {
  static const std::array<Quantities, 2> possible = {possible_quantities(2), possible_quantities(3)};
  const std::string given = folded(quantity.text());
  for (const Quantities& table : possible) {
    for (const auto& [word, meaning] : table) {
      const std::string pattern = folded(word);
      const std::size_t star = pattern.find('*');
      if (star == std::string::npos ? given == pattern
                                    : given.size() >= pattern.size() && starts_with(given, pattern.substr(0, star)) &&
                                          ends_with(given, pattern.substr(star + 1))) {
        return meaning.first;
      }
    }
  }
  Words forms = {"COLUMN",      "change.COLUMN", "extremes.COLUMN.min", "extremes.COLUMN.max", "fronts.NAME.speed",
                 "events.NAME", "fallbacks",     "leaked_mass"};
  for (const auto& statistic : statistics) forms.push_back(statistic.first + "FIELD");
  quantity.fail(
      fmt::format("unknown value {}; {}", json_excerpt(quantity.json()), advice(quantity.text(), known, forms)));
}

void read_reference(const Node& node, int dim, Expectation& entry) {
  const WordTable<Against> words = {
      {"exact", Against::exact}, {"radial", Against::radial}, {"advected", Against::advected}};
  const Node reference = node.get("reference", "exact");
  if (node.has("radial_cells")) entry.radial_cells = int(node["radial_cells"].integer(2, 1'000'000));
  if (reference.is_object()) {
    entry.against = Against::finer;
    entry.finer = int(reference.keys({"finer"})["finer"].integer(2, 1000));
    return;
  }
  const std::string text = reference.is_text() ? trimmed(reference.text()) : "";
  const bool is_word =
      contains(words_of(words), folded(text)) || (Formula::is_free_name(text) && !reference.is_parameter(text));
  entry.against = is_word ? reference.word(words) : Against::formula;
  if (!is_word) entry.reference = reference.formula(coordinate_names(dim));
}

void read_target(const Node& node, Expectation& entry) {
  if (node.has("at_least")) entry.at_least = node["at_least"].number();
  if (node.has("at_most")) entry.at_most = node["at_most"].at_least(entry.at_least);
  const std::size_t bounds = node.present({"at_least", "at_most"}).size(),
                    tolerances = node.present({"relative", "absolute"}).size();
  if (node.has("value") ? bounds > 0 || tolerances != 1 : bounds == 0 || tolerances > 0) {
    node.fail("give a value with one of relative and absolute, or else at_least, at_most or both");
  }
  if (!node.has("value")) return;
  if (node.has("relative")) entry.relative = node["relative"].at_least(0);
  else entry.absolute = node["absolute"].at_least(0);
  entry.exact_value = node["value"].is_text() && folded(node["value"].text()) == "exact";
  if (!entry.exact_value) entry.value = node["value"].number();
  else if (entry.kind < Kind::min || entry.kind > Kind::mean)
    node["value"].fail("exact stands only for a min, max or mean of a field");
}

/// Reads the keys that depend on the number of axes.
void read_places(const Node& node, int dim, Expectation& entry) {
  if (node.has("within")) entry.within = read_shape(node["within"].keys(shape_keys), dim);
  if (entry.kind == Kind::l1_error || entry.kind == Kind::max_error) read_reference(node, dim, entry);
}

/// Returns the message with which `read` refuses its input, which is empty if it does not.
template <class F> std::string objection_of(const F& read) {
  try {
    read();
    return {};
  } catch (const InputError& error) {
    return error.what();
  }
}

/// An entry is refused only if no case could have it. One that this case cannot have gets an objection.
Expectation read_entry(const Node& node, const Quantities& known, const Words& names, int dim) {
  const Words common = {"quantity", "value", "relative", "absolute", "at_least", "at_most", "source", "set"};
  node.keys(concat(common, Words{"time", "within", "reference", "radial_cells"}));
  Expectation entry;
  entry.source = node["source"].text();
  if (node.has("set")) {
    if (!node["set"].is_object()) node["set"].must_be(R"(an object such as {"grid.cells": [800]})");
    for (const auto& setting : node["set"].json().items())
      entry.settings.push_back(setting.key() + '=' + setting.value().dump());
  }

  const Node quantity = node["quantity"];
  if (!objection_of([&] { std::tie(entry.kind, entry.subject) = known[quantity.choice(names)].second; }).empty()) {
    entry.kind = possible_kind(quantity, names);
    entry.objection = fmt::format("{}: this case has no {}; {}", quantity.where(), json_excerpt(quantity.json()),
                                  advice(quantity.text(), names));
  }
  entry.quantity = quantity.text();

  const bool error = entry.kind == Kind::l1_error || entry.kind == Kind::max_error;
  node.keys(concat(common,
                   entry.kind == Kind::column ? Words{"time"}
                   : entry.kind >= Kind::min  ? Words{"within"}
                                              : Words{},
                   error ? Words{"reference", "radial_cells"} : Words{}));
  if (node.has("time")) entry.time = node["time"].at_least(0);
  const auto misfit = [&](int axes) { return objection_of([&] { read_places(node, axes, entry); }); };
  if (const std::string cause = misfit(dim); !cause.empty()) {
    if (!misfit(dim % 3 + 1).empty() && !misfit((dim + 1) % 3 + 1).empty()) throw InputError(cause);
    entry.objection = cause;
  }
  read_target(node, entry);
  return entry;
}

}  // namespace

void read_expect(const Node& expect, Case& result) {
  const Quantities known = quantities(result);
  const Words names = words_of(known);
  for (const Node& node : expect.items(0, limits::expectations))
    result.expect.push_back(read_entry(node, known, names, result.problem.grid.dim));
  for (const Expectation& entry : result.expect) {
    if (entry.kind >= Kind::min && entry.subject == "max_pressure") result.problem.keeps_max_pressure = true;
  }
}

}  // namespace shockmix
