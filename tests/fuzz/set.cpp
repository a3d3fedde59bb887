// Each line of the input is a --set, for one of the cases that between them have every key. The first byte picks the
// case. In a line, a leading @ and the byte after it stand for one of that case's paths: few mutations spell a path.
#include "case/document.hpp"
#include "case/shipped.hpp"
#include "harness.hpp"

namespace shockmix {
namespace {

struct Target {
  std::string text;
  Words paths;

  explicit Target(const std::string& file) {
    const Json root = Document::load(file).root;
    text = root.dump();
    add_paths(root, "");
  }

  void add_paths(const Json& value, const std::string& prefix) {
    for (const auto& entry : value.items()) {
      paths.push_back(prefix + entry.key());
      if (entry.value().is_structured()) add_paths(entry.value(), prefix + entry.key() + '.');
    }
  }
};

void apply_settings(std::uint8_t choice, Words settings) {
  static const Words files = case_files_in(shipped_folder() / "../tests/case/every_key");
  static const std::vector<Target> targets(files.begin(), files.end());
  const Target& target = targets.at(choice % targets.size());
  for (std::string& setting : settings) {
    if (setting.size() > 1 && setting[0] == '@')
      setting.replace(0, 2, target.paths[std::uint8_t(setting[1]) % target.paths.size()]);
  }
  check_fuzzed_case(target.text, settings);
}

}  // namespace
}  // namespace shockmix

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size > 0) shockmix::apply_settings(data[0], shockmix::lines_of({data + 1, data + size}));
  return 0;
}
