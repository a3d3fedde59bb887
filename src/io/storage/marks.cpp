#include "io/storage/marks.hpp"

#include <fstream>

#include "io/storage/hdf5.hpp"
#include "support/text.hpp"

namespace shockmix {
namespace {

std::string head_of(const Path& file) {
  std::string head(256, '\0');
  head.resize(std::ifstream(file, std::ios::binary).read(head.data(), std::streamsize(head.size())).gcount());
  return head;
}

bool is_snapshot(const Path& file) {
  try {
    const h5::File opened = h5::File::open(file);
    return opened.has_attribute("format_version") && opened.has_attribute("case");
  } catch (const std::runtime_error&) {
    return false;
  }
}

}  // namespace

bool holds_a_run(const Path& folder) {
  return could_be_ours(folder / "checkpoint.h5") || could_be_ours(folder / "summary.json");
}

bool could_be_ours(const Path& file) {
  std::error_code unknown;
  if (!std::filesystem::is_regular_file(file, unknown)) return false;
  if (file.filename() == "checkpoint.h5") return starts_with(head_of(file), "shockmix checkpoint of ");
  if (file.filename() == "history.csv") return starts_with(head_of(file), "step,time,dt,mass");
  if (file.filename() == "summary.json") return head_of(file).find("\"format_version\"") != std::string::npos;
  return file.extension() != ".h5" || is_snapshot(file);
}

bool is_saved_by_another(const Path& file) {
  return contains({"history.csv", "summary.json"}, file.filename().string()) && !could_be_ours(file);
}

}  // namespace shockmix
