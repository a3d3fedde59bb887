#include "harness.hpp"

#include <algorithm>
#include <sstream>

#include "case/document.hpp"
#include "case/read_case.hpp"
#include "run/forecast.hpp"
#include "support/error.hpp"

namespace shockmix {
namespace {

bool holds_a_path(const Json& value) {
  if (!value.is_structured()) return false;
  const auto entries = value.items();
  return std::any_of(entries.begin(), entries.end(), [](const auto& entry) {
    return (same_key(entry.key(), "file") && entry.value().dump().find('/') != std::string::npos) ||
           holds_a_path(entry.value());
  });
}

}  // namespace

bool names_another_folder(const std::string& text, const Words& settings) {
  try {
    Document document = Document::parse(text, "fuzz.json");
    for (const std::string& setting : settings) document.set(setting);
    return holds_a_path(document.root);
  } catch (const InputError&) {
    return false;
  }
}

void check_fuzzed_case(const std::string& text, const Words& settings) {
  if (names_another_folder(text, settings)) return;
  std::string resolved;
  try {
    const Case setup = parse_case(text, "fuzz.json", settings);
    resolved = setup.resolved;
    forecast(setup, 30);
    const Grid& grid = setup.problem.grid;
    const Int3 middle = make_vec<3>([&](int axis) { return grid.cells[axis] / 2; });
    Painter(grid, setup.problem.materials, setup.initial).paint({middle, {min(2, grid.cells[0] - middle[0]), 1, 1}});
  } catch (const InputError&) {
    if (resolved.empty()) return;
  }
  if (parse_case(resolved, "fuzz.json").resolved != resolved)
    throw std::logic_error("resolves to another: " + resolved);
}

Words lines_of(const std::string& text) {
  Words lines;
  std::istringstream in(text);
  for (std::string line; std::getline(in, line);) lines.push_back(line);
  return lines;
}

}  // namespace shockmix
