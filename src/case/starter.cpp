#include "case/starter.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "case/document.hpp"
#include "case/encoding.hpp"
#include "case/lenient_json.hpp"
#include "case/read_case.hpp"
#include "case/shipped.hpp"
#include "support/error.hpp"
#include "support/files.hpp"

namespace shockmix {
namespace {

namespace fs = std::filesystem;

constexpr const char* starter_text =
    R"json(// A shock in air meets a helium cylinder, in SI units. The wall at y = 0 is its plane of symmetry.
// To use a key that is commented out, take away its //. `shockmix check` prints the case with every default.
{
  "description": "A shock in air meets a helium bubble",
  "parameters": {"mach": 1.22, "R": 0.025, "p0": 101325},
  "materials": {"air": "air", "helium": "helium"},
  "grid": {
    // "geometry": "axisymmetric",  // y is then the radius, and the bubble a sphere
    "lower": [0, 0],
    "upper": [0.2, 0.05],
    "cells": [400, 100]
  },
  "boundaries": {"x": "outflow", "y": "wall"},
  "initial": [
    {"material": "air", "density": 1.204, "pressure": "p0"},
    {"ball": {"center": [0.06, 0], "radius": "R"}, "material": "helium", "density": 0.1664, "pressure": "p0"},
    {"shock": {"at": 0.02, "toward": "+x", "mach": "mach"}}
  ],

  // The default scheme suits most cases. "thinc" keeps interfaces a few cells wide.
  // "scheme": {"limiter": "mc", "cfl": 0.9, "sharpen": "thinc"},

  // Each level halves the cells at shocks and interfaces.
  // "refine": {"levels": 1},
  "time": {
    // "max_wall_seconds": 3600,  // then it stops, and --resume goes on
    "end": 6e-4
  },
  "measure": {
    // "fronts": {"edge": {"from": [0, 0], "to": [0.2, 0], "field": "volume_fraction_helium", "level": 0.5}},
    // "regions": {"bubble": {"material": "helium"}},
    "probes": {"behind": [0.15, 0]}
  },
  "output": {
    // "fields": ["density", "pressure", "velocity", "volume_fraction", "vorticity"],
    "snapshots": 6,
    "images": [
      // {"field": "pressure", "mirror": "y", "interface": true, "movie": true},
      {"field": "schlieren", "mirror": "y"}
    ],
    "plots": ["probe_behind_pressure"]
  }
}
)json";

Words note_on(const std::string& key) {
  static const std::map<std::string, Words> notes = {
      {"parameters",
       {"Names for numbers. Any number below may be a formula in them, in quotes, and",
        "`--set parameters.NAME=VALUE` changes one for a run."}},
      {"model", {"The equations. `shockmix info` lists the models, with the methods and solvers of each."}},
      {"materials",
       {"One to four, under names of your own. Each is a built-in material, which `shockmix info` lists; one with",
        R"(a constant changed, as in {"builtin": "air", "gamma": 1.39}; or an equation of state with its constants,)",
        R"(as in {"eos": "stiffened", "gamma": 4.4, "p_inf": 6e8}.)"}},
      {"grid", {"Two corners and the cells between them, with an entry for each of 1, 2 or 3 axes."}},
      {"boundaries",
       {"For each axis outflow, open, wall, periodic or inflow; or a list of two, for its low and high side."}},
      {"physics", {"Gravity is an acceleration, with an entry for each axis."}},
      {"initial",
       {"Regions, painted in order. The first fills the grid. A later one has a shape (ball, box, ellipsoid,",
        "half_space or where), or is a shock that runs into what was painted before it."}},
      {"scheme", {"The numerical method. Every key has a default, which `shockmix check` prints."}},
      {"refine", {"Each level halves the cells where the flow needs it."}},
      {"time", {"When the run ends."}},
      {"measure", {"Probes, fronts, regions and events, for history.csv and summary.json."}},
      {"output", {"Snapshots at equal intervals or at given times, and a picture of each image for each snapshot."}},
      {"expect", {"What `shockmix verify` compares the run with."}}};
  const auto found = notes.find(key);
  return found == notes.end() ? Words() : found->second;
}

/// Returns a path as a JSON string. Throws InputError if it is not UTF-8, which JSON cannot hold.
std::string path_literal(const fs::path& path) {
  if (valid_utf8(path) != path.string()) throw InputError(path.string() + ": a case can only name a path in UTF-8");
  return Json(path.string()).dump();
}

bool names_a_file(const Words& path) {
  const bool in_setting = path.size() > 3 && path[0] == "expect" && path[2] == "set";
  const std::string& top = path[in_setting ? 3 : 0];
  return contains({"initial", "boundaries", "sources"}, top.substr(0, top.find('.'))) &&
         (path.back() == "file" || ends_with(path.back(), ".file"));
}

/// Edits a case's text. Each method works back from the end, so that the offsets that it has yet to use stay true.
class CaseEditor {
 public:
  explicit CaseEditor(std::string text) : text_(std::move(text)) {}
  const std::string& text() const { return text_; }

  void remove(const std::string& key) {
    const std::vector<KeyPlace> parts = top_keys();
    for (std::size_t k = 0; k < parts.size(); ++k) {
      if (parts[k].path[0] != key) continue;
      const KeyPlace& part = parts[k];
      const std::size_t begin = starts_line(part) ? line_start(part.begin) - 1 : part.begin;
      text_.erase(begin, part.end - begin);
      // The erased line break may have ended a comment.
      if (begin < part.begin && text_[begin] != '\n') text_.insert(begin, "\n");
      // The key that is now the last loses its comma.
      if (part.end == part.value_end && k > 0) text_.erase(parts[k - 1].end - 1, 1);
    }
  }

  void move_paths(const fs::path& from, const fs::path& to) {
    const std::vector<KeyPlace> keys = outline_of(text_).keys;
    for (auto key = keys.rbegin(); key != keys.rend(); ++key) {
      if (!names_a_file(key->path)) continue;
      const std::size_t length = key->value_end - key->value_begin;
      const Json value = Document::parse(text_.substr(key->value_begin, length), "").root;
      if (!value.is_string()) continue;
      const fs::path file = value.get<std::string>();
      if (file.is_absolute() || from == to) continue;
      const fs::path place = fs::weakly_canonical((from / file).parent_path()) / file.filename();
      text_.replace(key->value_begin, length, path_literal(place.lexically_relative(to)));
    }
  }

  void add_notes() {
    const std::vector<KeyPlace> parts = top_keys();
    for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
      const Words note = note_on(part->path[0]);
      // A copy of a copy has its notes already.
      if (note.empty() || text_.find("// " + note[0]) != std::string::npos) continue;
      const std::size_t start = line_start(part->begin);
      const std::string indent = starts_line(*part) ? text_.substr(start, part->begin - start) : "  ";
      const std::string lines = fmt::format("\n{0}// {1}\n", indent, fmt::join(note, "\n" + indent + "// "));
      if (starts_line(*part)) text_.insert(start, lines);
      else text_.insert(part->begin, lines + indent);
    }
  }

  void link_schema() {
    const fs::path schema = shipped_schema();
    if (!fs::exists(schema) || valid_utf8(schema) != schema.string()) return;
    remove("$schema");
    const std::size_t at = outline_of(text_).opening + 1;
    text_.insert(at, "\n  \"$schema\": " + path_literal(schema) + (text_[at] == '\n' ? "," : ",\n"));
  }

 private:
  std::vector<KeyPlace> top_keys() const {
    std::vector<KeyPlace> keys = outline_of(text_).keys;
    keys.erase(std::remove_if(keys.begin(), keys.end(), [](const KeyPlace& key) { return key.path.size() > 1; }),
               keys.end());
    return keys;
  }
  std::size_t line_start(std::size_t at) const { return text_.rfind('\n', at) + 1; }
  bool starts_line(const KeyPlace& key) const {
    return text_.find_first_not_of(" \t", line_start(key.begin)) == key.begin;
  }

  std::string text_;
};

}  // namespace

std::string starter_case() {
  CaseEditor editor(starter_text);
  editor.add_notes();
  editor.link_schema();
  return editor.text();
}

std::string commented_copy(const fs::path& file, const fs::path& folder) {
  if (!fs::is_regular_file(file)) throw InputError(file.string() + ": only a regular file can be copied");
  load_case(file);
  CaseEditor editor(decode_text(read_text(file)));

  const fs::path origin = fs::canonical(fs::absolute(file).parent_path());
  const fs::path shipped_name = (origin / file.filename()).lexically_relative(shipped_folder());
  std::string heading;
  if (*shipped_name.begin() != "..") {
    editor.remove("expect");
    heading = fmt::format("// From the shipped case {}, less its expect list.\n", path_literal(shipped_name));
  }
  editor.move_paths(origin, fs::canonical(folder));
  editor.add_notes();
  editor.link_schema();
  return heading + editor.text();
}

}  // namespace shockmix
