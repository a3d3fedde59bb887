#include "case/read_case.hpp"

#include <fmt/format.h>

#include <set>

#include "case/document.hpp"
#include "case/sections.hpp"
#include "case/shipped.hpp"
#include "io/storage/format.hpp"
#include "ranks/root.hpp"
#include "support/json_leaves.hpp"

namespace shockmix {
namespace {

void read_parameters(const Node& node, Parameters& parameters) {
  for (const auto& [name, value] : node.named()) {
    if (!Formula::is_free_name(name)) {
      value.fail(
          "a parameter's name is letters, digits and _, starts with no digit, and is not x, y, z, pi or a function");
    }
    const double number = value.number();
    parameters[name] = number;
  }
}

/// A parameter that only the command line gives, and that no formula names, is a misspelt one.
void refuse_idle_parameters(const Node& root, const Json& before) {
  std::set<std::string> named;
  JsonLeaves leaves;
  add_leaves(root.json(), "", leaves);
  for (const auto& [path, value] : leaves) {
    if (!value.is_string() || path == "description") continue;
    for (const std::string& token : Formula::tokens(value.get<std::string>())) named.insert(token);
  }
  Words known;
  for (const auto& entry : before.items()) known.push_back(trimmed(entry.key()));
  for (const auto& [name, value] : root["parameters"].named()) {
    if (contains(known, name) || named.count(name) > 0) continue;
    value.fail("no formula uses this new parameter; " + (known.empty() ? "the case has none" : advice(name, known)));
  }
}

void read_time(const Node& node, Time& time) {
  node.keys({"end", "max_steps", "max_wall_seconds"});
  if (node.has("max_wall_seconds")) time.max_wall_seconds = node["max_wall_seconds"].above(0);
  time.end = node["end"].above(0);
  if (node.has("max_steps")) time.max_steps = node["max_steps"].integer(0, Index(1e15));
}

}  // namespace

Case read_case(Document document, const Words& settings) {
  Parameters parameters;
  const Node root(document, parameters);
  const std::optional<Node> given = root.peek("parameters");
  const Json own_parameters = given && given->is_object() ? given->json() : Json::object();
  for (const std::string& setting : settings) document.set(setting);
  if (const auto version = root.peek("format_version"); version && version->integer(1, INT32_MAX) > format_version) {
    version->fail(fmt::format("the case is of format {}, from a newer shockmix; this one reads up to format {}",
                              version->number(), format_version));
  }
  root.keys({"$schema", "format_version", "description", "parameters", "model", "materials", "grid", "boundaries",
             "physics", "obstacles", "sources", "frame", "initial", "scheme", "refine", "time", "measure", "output",
             "expect"});
  root.get("format_version", format_version);

  Case result;
  result.problem.ranks = Ranks::world();
  result.file = document.file;
  result.name = case_name(document.file);
  if (root.has("$schema")) root["$schema"].text();
  if (root.has("description")) result.description = root["description"].text();
  if (root.has("parameters") && !settings.empty()) refuse_idle_parameters(root, own_parameters);
  if (root.has("parameters")) read_parameters(root["parameters"], parameters);
  read_materials(root["materials"], result);
  read_grid(root["grid"], result);
  read_boundaries(root.section("boundaries"), result);
  if (root.has("physics")) read_physics(root["physics"], result);
  read_scheme(root, result);
  check_transport(root, result);
  if (root.has("refine")) read_refine(root["refine"], result.problem);
  if (root.has("obstacles")) read_obstacles(root["obstacles"], result.problem);
  if (root.has("sources")) read_sources(root["sources"], result.problem);
  if (root.has("frame")) read_frame(root["frame"], result);
  check_variant(root, result.problem);
  read_initial(root["initial"], result);
  choose_defaults(root, result);
  if (root.has("frame")) hold_frame_at_walls(root["frame"], result.problem);
  check_slip_fix(root, result);
  check_boundaries(root["boundaries"], result.problem);
  read_time(root["time"], result.time);
  if (root.has("measure")) read_measure(root["measure"], result);
  read_output(root.section("output"), result);
  if (root.has("expect")) read_expect(root["expect"], result);
  document.root.erase("$schema");  // It is a path on the user's machine, which results should not carry.
  result.tables.assign(document.tables.begin(), document.tables.end());
  result.resolved = json_text(document.root);
  return result;
}

Case load_case(const std::string& file_or_name, const Words& settings, const Ranks& readers) {
  const std::string file = text_of_root(readers, [&] { return find_case(file_or_name); });
  const std::string bytes = text_of_root(readers, [&] { return Document::bytes_of(file); });
  Case setup;
  readers.collectively([&] { setup = parse_case(bytes, file, settings); });
  return setup;
}

Case parse_case(const std::string& text, const std::string& file, const Words& settings) {
  return read_case(Document::parse(text, file), settings);
}

}  // namespace shockmix
