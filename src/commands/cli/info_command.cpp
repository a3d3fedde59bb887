#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "blocks/forest.hpp"
#include "case/builtin_materials.hpp"
#include "case/case.hpp"
#include "case/eos_constants.hpp"
#include "case/shipped.hpp"
#include "case/words.hpp"
#include "commands/cli/commands.hpp"
#include "io/storage/format.hpp"
#include "io/storage/hdf5.hpp"
#include "picture/canvas.hpp"
#include "ranks/world.hpp"
#include "run/summary.hpp"
#include "runtime/runtime.hpp"
#include "support/build_info.hpp"

namespace shockmix {
namespace {

Words libraries() {
  Words found = {"Kokkos " + kokkos_version(), "HDF5 " + h5::library_version(), Formula::library(),
                 fmt::format("nlohmann_json {}.{}.{}", NLOHMANN_JSON_VERSION_MAJOR, NLOHMANN_JSON_VERSION_MINOR,
                             NLOHMANN_JSON_VERSION_PATCH),
                 fmt::format("fmt {}.{}.{}", FMT_VERSION / 10000, FMT_VERSION / 100 % 100, FMT_VERSION % 100)};
  if (!drawing_library().empty()) found.push_back(drawing_library());
  if (!mpi_version().empty()) found = concat(found, Words{mpi_version(), "p4est " + p4est_version_text()});
  return found;
}

Json equations_of_state_json() {
  Json all;
  for (const EosEntry& entry : eos_catalogue) {
    Json& constants = all[entry.name] = Json::object();
    for (const auto& [key, constant] : constants_of(entry)) {
      Json& rule = constants[key] = {{"required", !constant.fallback}};
      if (constant.fallback) rule["default"] = *constant.fallback;
      if (constant.above) rule["above"] = *constant.above;
      if (constant.at_least) rule["at_least"] = *constant.at_least;
      if (constant.other_than) rule["other_than"] = *constant.other_than;
    }
  }
  return all;
}

Json materials_json() {
  Json all;
  for (const auto& [name, material] : builtin_materials()) {
    Json constants = Json::object();
    for (const auto& [key, value] : material.constants) constants[key] = value;
    all[name] = {{"eos", material.eos},
                 {"constants", constants},
                 {"units", "SI"},
                 {"source", material.source},
                 {"range", material.range}};
  }
  return all;
}

/// The text beside an indented label, in lines that fit a terminal of 100 columns after a section's title.
Words labelled_lines(const std::string& label, const std::string& text) {
  constexpr std::size_t width = 88, margin = 9;
  Words lines = {fmt::format("{:<{}}", "  " + label, margin)};
  std::istringstream words(text);
  for (std::string word; words >> word; lines.back() += ' ' + word) {
    if (lines.back().size() + 1 + word.size() > width) lines.emplace_back(margin, ' ');
  }
  return lines;
}

Words material_lines() {
  Words lines = {"with constants in SI units"};
  for (const auto& [name, material] : builtin_materials()) {
    Words parts = {material.eos};
    for (const auto& [key, value] : material.constants) parts.push_back(fmt::format("{}={:g}", key, value));
    lines = concat(lines, Words{name}, labelled_lines("eos", fmt::format("{}", fmt::join(parts, ", "))),
                   labelled_lines("source", material.source), labelled_lines("range", material.range));
  }
  return lines;
}

Json pairings_json() {
  Json all = Json::array();
  for (const Pairing& pairing : pairings()) {
    all.push_back({{"model", pairing.variant->model->name},
                   {"method", word_for(method_words, pairing.variant->method)},
                   {"solver", pairing.solver}});
  }
  return all;
}

}  // namespace

ExitCode info_command(const Arguments& arguments) {
  Words devices = device_names();
  if (arguments.json) {
    Json info = {{"version", SHOCKMIX_VERSION},   {"format_version", format_version},
                 {"backend", backend.name},       {"devices", devices},
                 {"threads", host_threads()},     {"simd_doubles", simd_width()},
                 {"libraries", libraries()},      {"equations_of_state", equations_of_state_json()},
                 {"materials", materials_json()}, {"limiters", words_of(limiter_words)},
                 {"pairings", pairings_json()},   {"cases", shipped_cases()}};
    info["instruction_set"] = instruction_set();
    info.update(ranks_json());
    fmt::print("{}", json_text(info));
    return ExitCode::done;
  }
  const auto section = [](const char* title, const Words& lines) {
    fmt::print("{:<12}{}\n", title, fmt::join(lines.empty() ? Words{"none"} : lines, "\n            "));
  };
  for (std::size_t k = 0; k < devices.size(); ++k) devices[k] = fmt::format("{}: {}", k, devices[k]);
  section("version", {SHOCKMIX_VERSION});
  section("back end",
          {simd_width() > 1 ? fmt::format("{}, {} doubles to a SIMD pack", backend.name, simd_width()) : backend.name});
  section("built for", {fmt::format("the instruction set {}", instruction_set())});
  section("devices", devices.empty() ? Words{"none: " + why_no_device()} : devices);
  section("threads", {std::to_string(host_threads())});
  section("ranks", {mpi_version().empty() ? "1, as this build has no MPI; nor can it refine"
                                          : std::to_string(Ranks::world().size())});
  section("libraries", libraries());
  section("eos", {listed(words_of(eos_words()), "and")});
  section("limiters", {listed(words_of(limiter_words), "and")});
  section("solvers", pairing_lines());
  section("cases", shipped_cases());
  section("materials", material_lines());
  return ExitCode::done;
}

}  // namespace shockmix
