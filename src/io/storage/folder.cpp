#include "io/storage/folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <sstream>

#include "support/error.hpp"
#include "support/escape.hpp"

namespace shockmix {

namespace fs = std::filesystem;

ResultFolder::ResultFolder(Path path, IfUsed if_used, const std::function<bool(const std::string&)>& is_ours,
                           const char* resumes_from)
    : path_(std::move(path)) {
  const Path list = path_ / ".shockmix-files";
  if (path_.empty()) throw InputError("the name of the output folder is empty");
  std::error_code error;
  if (fs::exists(path_, error) && !fs::is_directory(path_))
    throw InputError(fmt::format("{}: this is a file, not a folder for results", path_.string()));
  fs::create_directories(path_, error);
  if (error) throw std::system_error(error, "cannot make the folder " + path_.string());

  const auto lock = [&] {
    list_ = std::make_unique<File>(list, O_RDWR | O_CREAT | O_APPEND);
    if (!list_->try_lock())
      throw InputError(
          fmt::format("{}: another run is writing to this folder; choose another with -o", path_.string()));
    std::istringstream names(read_text(list));
    for (std::string name; std::getline(names, name);) {
      if (!name.empty() && name[0] != '.' && name.find('/') == std::string::npos) written_.insert(name);
    }
  };
  if (fs::exists(list)) lock();
  for (const auto& entry : if_used == IfUsed::refuse ? fs::directory_iterator(path_) : fs::directory_iterator()) {
    const std::string name = entry.path().filename();
    if (written_.count(name) == 0 && !is_ours(name)) continue;
    const bool resumable = resumes_from && fs::exists(path_ / resumes_from);
    throw InputError(
        fmt::format("{}: this folder holds results ({}); {}replace them with --overwrite, or choose another with -o",
                    path_.string(), name, resumable ? "go on from them with --resume, " : ""));
  }
  if (!list_) lock();
  if (if_used == IfUsed::overwrite) clear();
}

Path ResultFolder::claim(const std::string& name) {
  if (written_.insert(name).second) list_->append(name + '\n');
  return path_ / name;
}

void ResultFolder::clear() {
  for (const std::string& name : written_) {
    fs::remove(path_ / name);
    std::error_code too_long;
    fs::remove(partial_name(path_ / name), too_long);
  }
  written_.clear();
  list_->truncate(0);
}

Path fresh_folder(const std::string& stem) {
  for (int number = 1;; ++number) {
    Path folder = fmt::format("out/{}-{}", stem, number);
    if (!fs::exists(folder)) return folder;
  }
}

std::string numbered(const std::string& stem, Index number, const std::string& extension) {
  return fmt::format("{}_{:04}{}", safe_name(stem), number, extension);
}

bool is_numbered(const std::string& name, const std::string& stem, const std::string& extension) {
  const std::string prefix = safe_name(stem) + '_';
  return starts_with(name, prefix) && ends_with(name, extension) &&
         name.size() >= prefix.size() + 4 + extension.size() &&
         name.find_first_not_of("0123456789", prefix.size()) == name.size() - extension.size();
}

}  // namespace shockmix
