#include "case/flow_difference.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "case/read_case.hpp"
#include "support/json_leaves.hpp"

namespace shockmix {
namespace {

/// Returns what fixes the meaning of the stored state and history, by dotted path.
JsonLeaves essentials(const Case& setup) {
  Json whole = Json::parse(setup.resolved);
  for (const char* key : {"limiter", "cfl", "skip_quiet", "min_pressure"}) whole["scheme"].erase(key);
  Json measure = whole["measure"];
  for (Json& front : measure["fronts"]) front.erase("fit");

  JsonLeaves leaves = {{"the order of materials", listed(setup.materials, "and")},
                       {"refine.levels", setup.problem.refine.levels}};
  if (setup.is_refined()) leaves["the size of blocks (refine.block_cells)"] = whole["refine"]["block_cells"];
  leaves["the field max_pressure"] = setup.problem.keeps_max_pressure ? "kept" : "not kept";
  // ParaView cannot read a series whose level changes.
  leaves["the level of snapshots (output.level)"] = setup.output.level;
  for (const char* key :
       {"model", "materials", "grid", "boundaries", "physics", "obstacles", "sources", "frame", "initial", "scheme"})
    add_leaves(whole[key], key, leaves);
  for (const char* key : {"probes", "fronts", "regions", "integrals", "profiles", "derived"}) {
    if (!measure[key].empty()) add_leaves(measure[key], std::string("measure.") + key, leaves);
  }

  // Constant formulas are worked out, but those with variables still name parameters.
  std::set<std::string> mentioned;
  for (const auto& [path, value] : leaves) {
    const std::string last = path.substr(path.rfind('.') + 1);
    const bool in_side = starts_with(path, "boundaries.") &&
                         (path.find(".state.") != std::string::npos || last == "wave" || last == "where");
    const bool may_be_formula =
        (in_side || contains({"initial", "obstacles", "sources", "scheme"}, path.substr(0, path.find('.'))) ||
         (starts_with(path, "measure.") && last != "field" && last != "along")) &&
        last != "material" && last != "file";
    if (!may_be_formula || !value.is_string()) continue;
    for (const std::string& token : Formula::tokens(value.get<std::string>())) mentioned.insert(token);
  }
  for (const auto& parameter : whole["parameters"].items()) {
    if (mentioned.count(parameter.key()) > 0) leaves["parameters." + parameter.key()] = parameter.value();
  }
  return leaves;
}

/// It is named as a file beside the given case, since the paths in it count from there.
Case stored_case(const std::string& stored, const Case& given) {
  return parse_case(stored, given.file + " as it was stored");
}

}  // namespace

Case with_choices_of(const std::string& stored, const Case& given) {
  if (stored == given.resolved) return given;
  const Json earlier = Json::parse(stored_case(stored, given).resolved);
  const Json now = Json::parse(given.resolved);
  Words choices;
  for (const std::string& path : given.chosen) {
    const std::string section = path.substr(0, path.find('.')), key = path.substr(section.size() + 1);
    if (earlier[section].contains(key) && earlier[section][key] != now[section][key])
      choices.push_back(path + '=' + earlier[section][key].dump());
  }
  if (choices.empty()) return given;
  Case resumed = parse_case(given.resolved, given.file, choices);
  resumed.names_model = given.names_model;
  resumed.chosen = given.chosen;
  return resumed;
}

std::string flow_difference(const std::string& stored, const Case& given) {
  if (stored == given.resolved) return {};
  const auto found = first_difference(essentials(stored_case(stored, given)), essentials(given));
  return found ? fmt::format("{} was {} and is now {}", found->path, found->first, found->second) : "";
}

}  // namespace shockmix
