// Resumes the stored case of format 1. An input that starts with `sh`, as a seal does, is a checkpoint's bytes. As
// nearly all of those fail at the seal, any other input gives the contents of a well-sealed file: each line changes one
// part of the stored checkpoint.
#include "run/checkpoint.hpp"

#include <algorithm>
#include <fstream>
#include <map>

#include "case/document.hpp"
#include "case/field_names.hpp"
#include "case/read_case.hpp"
#include "case/shipped.hpp"
#include "harness.hpp"
#include "io/storage/hdf5.hpp"
#include "io/storage/seal.hpp"
#include "runtime/runtime.hpp"
#include "support/error.hpp"

namespace shockmix {
namespace {

const Path stored_folder = shipped_folder() / "../tests/format1";

struct Contents {
  double version = 0;
  std::map<std::string, std::string> texts;
  std::map<std::string, Values> lists;
  h5::Extent state_shape;

  explicit Contents(const h5::File& file)
      : version(file.number("format_version")), state_shape(file.dataset("state").shape()) {
    for (const char* name : {"case", "history_columns"}) texts[name] = file.text(name);
    for (const char* name : {"counters", "history", "snapshot_times", "state"}) lists[name] = file.dataset(name).read();
  }

  /// "LIST POSITION VALUE", "LIST SIZE", "TEXT VALUE", "version VALUE", "drop NAME" or a --set for the stored case.
  void change(const std::string& line) {
    const std::string name = line.substr(0, line.find(' ')), rest = line.substr(min(name.size() + 1, line.size()));
    if (lists.count(name) > 0) {
      char* end = nullptr;
      const std::size_t position = std::strtoul(rest.c_str(), &end, 10) % 4096;
      if (*end == 0 || position >= lists[name].size()) lists[name].resize(position);
      else lists[name][position] = std::strtod(end, nullptr);
    } else if (texts.count(name) > 0) {
      texts[name] = valid_utf8(rest);
    } else if (name == "version") {
      version = std::strtod(rest.c_str(), nullptr);
    } else if (name == "drop") {
      lists.erase(rest);
      texts.erase(rest);
    } else {
      Document document = Document::parse(texts["case"], "stored");
      document.set(line);
      texts["case"] = json_text(document.root);
    }
  }

  void write(const Path& path) const {
    h5::File file = h5::File::create(path, seal_bytes);
    file.set("format_version", version);
    for (const auto& [name, text] : texts) file.set(name, text);
    for (const auto& [name, values] : lists) {
      if (name != "state" || values.size() % state_shape.back() != 0) {
        file.make_list(name, values).close();
        continue;
      }
      const h5::Extent shape = {Index(values.size()) / state_shape.back(), state_shape.back()};
      file.make(name, shape).write({0, 0}, shape, values);
    }
    file.close();
    seal(path);
  }
};

void resume_from(const std::string& input) {
  static const Runtime runtime;
  static const Case setup = load_case(stored_folder / "case.json");
  static const Contents original(h5::File::open(stored_folder / "checkpoint.h5"));
  const Path path = "fuzzed.h5";
  try {
    if (starts_with(input, "sh")) {
      std::ofstream(path, std::ios::binary) << input;
    } else {
      Contents contents = original;
      for (const std::string& line : lines_of(input)) contents.change(line);
      if (contents.texts.count("case") > 0 && names_another_folder(contents.texts["case"])) return;
      contents.write(path);
    }
    RunResult run;
    run.history.columns = history_columns(setup);
    read_checkpoint(path, false, setup, run);
    if (!run.simulation->finished()) run.simulation->step_toward(setup.time.end);
  } catch (const InputError&) {
  } catch (const Breakdown&) {  // a state may be admissible and still hopeless
  }
}

}  // namespace
}  // namespace shockmix

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  shockmix::resume_from({data, data + size});
  return 0;
}
