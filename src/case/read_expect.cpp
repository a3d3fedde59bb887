#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "case/field_names.hpp"
#include "case/limits.hpp"
#include "case/sections.hpp"

namespace shockmix {
namespace {

using Kind = Expectation::Kind;
using Against = Expectation::Against;

WordTable<std::pair<Kind, std::string>> quantities(const Case& setup) {
  WordTable<std::pair<Kind, std::string>> all = {{"fallbacks", {Kind::fallbacks, ""}}};
  for (const std::string& column : history_columns(setup)) {
    all.push_back({column, {Kind::column, column}});
    all.push_back({"change." + column, {Kind::change, column}});
  }
  for (const Front& front : setup.measure.fronts)
    all.push_back({"fronts." + front.name + ".speed", {Kind::front_speed, front.name}});
  for (const Event& event : setup.measure.events) all.push_back({"events." + event.name, {Kind::event, event.name}});
  const WordTable<Kind> statistics = {{"min.", Kind::min},
                                      {"max.", Kind::max},
                                      {"mean.", Kind::mean},
                                      {"l1_error.", Kind::l1_error},
                                      {"max_error.", Kind::max_error},
                                      {"asymmetry.", Kind::asymmetry}};
  for (const auto& [prefix, kind] : statistics) {
    for (const std::string& field : field_names(setup.problem, setup.materials))
      all.push_back({prefix + field, {kind, field}});
  }
  return all;
}

void read_reference(const Node& node, int dim, Expectation& entry) {
  const WordTable<Against> words = {
      {"exact", Against::exact}, {"radial", Against::radial}, {"advected", Against::advected}};
  const Node reference = node.get("reference", "exact");
  const bool is_word = reference.is_text() && contains(words_of(words), folded(reference.text()));
  entry.against = is_word ? reference.word(words) : Against::formula;
  if (!is_word) entry.reference = reference.formula(coordinate_names(dim));
  if (node.has("radial_cells")) entry.radial_cells = int(node["radial_cells"].integer(2, 1'000'000));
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

}  // namespace

void read_expect(const Node& expect, Case& result) {
  const auto known = quantities(result);
  const int dim = result.problem.grid.dim;
  for (const Node& node : expect.items(0, limits::expectations)) {
    Expectation& entry = result.expect.emplace_back();
    const Words common = {"quantity", "value", "relative", "absolute", "at_least", "at_most", "source", "set"};
    node.keys(common + Words{"time", "within", "reference", "radial_cells"});
    entry.source = node["source"].text();
    if (node.has("set")) {
      if (!node["set"].is_object()) node["set"].must_be(R"(an object such as {"grid.cells": [800]})");
      for (const auto& setting : node["set"].json().items())
        entry.settings.push_back(setting.key() + '=' + setting.value().dump());
    }
    std::tie(entry.kind, entry.subject) = node["quantity"].word(known);
    entry.quantity = node["quantity"].text();

    const bool error = entry.kind == Kind::l1_error || entry.kind == Kind::max_error;
    node.keys(common +
              (entry.kind == Kind::column ? Words{"time"}
               : entry.kind >= Kind::min  ? Words{"within"}
                                          : Words{}) +
              (error ? Words{"reference", "radial_cells"} : Words{}));
    if (node.has("time")) entry.time = node["time"].at_least(0);
    if (node.has("within")) entry.within = read_shape(node["within"].keys(shape_keys), dim);
    if (error) read_reference(node, dim, entry);
    read_target(node, entry);
  }
}

}  // namespace shockmix
