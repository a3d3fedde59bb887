#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "case/field_names.hpp"
#include "case/limits.hpp"
#include "case/sections.hpp"

namespace shockmix {
namespace {

/// Each time comes from its index, never from a running sum.
std::vector<double> read_times(const Node& output, double end) {
  std::vector<double> times = {0};
  if (output.has("times")) {
    if (output.has("snapshots"))
      output["times"].fail("give either times or snapshots (--set output.snapshots=null removes that key)");
    for (const Node& node : output["times"].items(0, limits::snapshots)) {
      const double time = node.number();
      if (time == 0 && times.size() == 1) continue;
      if (!(time > times.back())) node.must_be(fmt::format("later than {}", times.back()));
      if (time > end * (1 + 1e-12)) node.must_be(fmt::format("at most the end time, {}", end));
      times.push_back(time);
    }
    if (times.back() >= end * (1 - 1e-12)) times.pop_back();
  } else {
    const Index count = output.get("snapshots", 10).integer(0, limits::snapshots);
    if (count == 0) return {};
    for (Index k = 1; k < count; ++k) times.push_back(end * double(k) / double(count));
  }
  times.push_back(end);
  return times;
}

/// These are enough to start another run with the same masses, momentum and energy.
Words default_fields(const Problem& problem) {
  Words fields = {"density", "pressure", "velocity", share_group(problem)};
  if (problem.materials.count > 1 && conserves_each_mass(problem) && fields.back() != "mass_fraction")
    fields.emplace_back("mass_fraction");
  if (problem.scheme.safeguards && problem.scheme.min_pressure > -infinity) fields.emplace_back("uncut_pressure");
  return fields;
}

Words read_fields(const Node& output, const Case& result) {
  const Words known = field_names(result.problem, result.materials);
  Words fields;
  for (const Node& node : output.get_json("fields", Json(default_fields(result.problem)).dump()).items(1, 100)) {
    for (const std::string& field : fields_in_group(read_field_name(node, concat(known, field_groups)), known)) {
      if (!contains(fields, field)) fields.push_back(field);
    }
  }
  if (result.problem.obstacles && !contains(fields, "solid")) fields.emplace_back("solid");
  return fields;
}

int read_level(const Node& output, int finest) {
  if (finest == 0 && !output.has("level")) return 0;
  const Node level = output.get("level", finest);
  if (level.number() > finest) level.must_be(fmt::format("at most refine.levels, which is {}", finest));
  return int(level.integer(0, finest));
}

}  // namespace

std::string read_field_name(const Node& node, const Words& allowed) {
  if (node.is_text() && folded(node.text()) == "temperature" && !contains(allowed, "temperature")) {
    node.fail("a temperature needs a cv for every material");
  }
  return allowed[node.choice(allowed)];
}

void read_output(const Node& output, Case& result) {
  output.keys(concat(
      Words{"snapshots", "times", "fields", "level", "images", "plots", "formats", "units", "checkpoint_seconds"},
      style_keys));
  result.output.times = read_times(output, result.time.end);
  if (!output.has("fields")) result.chosen.emplace_back("output.fields");  // A resumed series keeps its own.
  result.output.fields = read_fields(output, result);
  result.output.level = read_level(output, result.problem.refine.levels);
  result.output.style.si_units = output.get("units", "si").choice({"si", "none"}) == 0;
  result.output.checkpoint_seconds = output.get("checkpoint_seconds", result.output.checkpoint_seconds).at_least(0);
  read_style(output, result.output.style);
  for (const Node& format : output.has("formats") ? output["formats"].items(0, 3) : std::vector<Node>()) {
    const std::string extension = '.' + picture_formats[format.choice(picture_formats)];
    if (!contains(result.output.extensions, extension)) result.output.extensions.push_back(extension);
  }
  const Words columns = history_columns(result);
  for (const Node& node : output.has("plots") ? output["plots"].items(0, 12) : std::vector<Node>())
    result.output.plots.push_back(columns[node.choice(columns)]);
  std::vector<Image>& images = result.output.images;
  for (const Node& node :
       output.get_json("images", result.problem.grid.dim == 1 ? R"(["profile"])" : R"(["schlieren"])")
           .items(0, limits::images)) {
    const Image image = read_image(node, result);
    if (std::any_of(images.begin(), images.end(),
                    [&](const Image& other) { return folded(other.name) == folded(image.name); })) {
      node.fail(fmt::format("another image is called \"{}\" too; give one of them a name", image.name));
    }
    images.push_back(image);
    if (image.panel.field == "max_pressure" || (image.below && image.below->field == "max_pressure"))
      result.problem.keeps_max_pressure = true;
  }
  if (contains(result.output.fields, "max_pressure")) result.problem.keeps_max_pressure = true;
}

}  // namespace shockmix
