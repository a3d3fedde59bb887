#include "io/storage/folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <charconv>
#include <sstream>

#include "io/storage/marks.hpp"
#include "support/error.hpp"
#include "support/escape.hpp"

namespace shockmix {

namespace fs = std::filesystem;

namespace {

constexpr const char* list_name = ".shockmix-files";

std::set<std::string> listed_in(const Path& folder) {
  std::set<std::string> listed;
  std::istringstream names(read_text(folder / list_name));
  for (std::string name; std::getline(names, name);) {
    if (!name.empty() && name[0] != '.' && name.find('/') == std::string::npos) listed.insert(name);
  }
  return listed;
}

/// A link that leads nowhere takes a name too.
bool is_taken(const Path& path) {
  std::error_code unknown;
  return fs::exists(fs::symlink_status(path, unknown));
}

/// No file can take a folder's place, so writing one fails by itself.
bool is_folder(const Path& path) {
  std::error_code unknown;
  return fs::is_directory(fs::symlink_status(path, unknown));
}

std::string not_ours(const Path& path) {
  return path.string() + ": shockmix did not write this file, and never replaces such a one, even with --overwrite; " +
         "move it, or choose another folder with -o";
}

}  // namespace

ResultFolder::ResultFolder(Path path, IfUsed if_used, const FileUse& use) : path_(std::move(path)) {
  if (path_.empty()) throw InputError("the name of the output folder is empty");
  std::error_code error;
  if (fs::exists(path_, error) && !fs::is_directory(path_))
    throw InputError(fmt::format("{}: this is a file, not a folder for results", path_.string()));
  fs::create_directories(path_, error);
  if (error) throw std::system_error(error, "cannot make the folder " + path_.string());

  if (fs::exists(path_ / list_name)) lock();
  const bool is_copy = written_.empty() && holds_a_run(path_);  // A copy of a folder often lacks its hidden list.
  std::string result;
  for (const auto& entry : fs::directory_iterator(path_)) {
    const std::string name = entry.path().filename();
    const bool listed = written_.count(name) > 0, at_stake = use.may_write(name) && !is_folder(entry);
    if (listed ? is_saved_by_another(entry) : is_copy && at_stake && could_be_ours(entry)) {
      if (listed) written_.erase(name);
      else written_.insert(name);
      list_is_current_ = false;
    }
    if (at_stake && written_.count(name) == 0) throw InputError(not_ours(entry));
    if (written_.count(name) > 0 || (use.is_result && use.is_result(name))) result = name;
  }
  require_inputs_kept(use);
  if (if_used == IfUsed::refuse && !result.empty()) {
    const bool resumable = use.resumes_from && fs::exists(path_ / use.resumes_from);
    throw InputError(
        fmt::format("{}: this folder holds results ({}); {}replace them with --overwrite, or choose another with -o",
                    path_.string(), result, resumable ? "go on from them with --resume, " : ""));
  }
  if (!list_) lock();
  if (if_used == IfUsed::overwrite) clear();
}

/// A name that was claimed but never written is given back, as the user may make that file later.
ResultFolder::~ResultFolder() {
  try {
    for (const std::string& name : claimed_) {
      if (!is_taken(path_ / name) && written_.erase(name) > 0) list_is_current_ = false;
    }
    if (!claimed_.empty() && !list_is_current_) write_list();
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the results are whole without their list.
  }
}

void ResultFolder::lock() {
  list_ = std::make_unique<File>(path_ / list_name, O_RDWR | O_CREAT | O_APPEND);
  if (!list_->try_lock())
    throw InputError(fmt::format("{}: another run is writing to this folder; choose another with -o", path_.string()));
  written_.merge(listed_in(path_));
}

void ResultFolder::require_inputs_kept(const FileUse& use) const {
  for (const Path& input : use.inputs) {
    std::error_code unknown;
    const Path real = fs::canonical(input, unknown);
    if (unknown || written_.count(real.filename()) == 0 || !fs::equivalent(real.parent_path(), path_, unknown))
      continue;
    throw InputError(
        fmt::format("{}: this command reads {}, which is one of the results in this folder and would be "
                    "lost; choose another folder with -o, or read a copy of the file",
                    path_.string(), input.string()));
  }
}

void ResultFolder::write_list() {
  std::string text;
  for (const std::string& name : written_) text += name + '\n';
  list_->truncate(0);
  list_->append(text);
  list_is_current_ = true;
}

Path ResultFolder::claim(const std::string& name) {
  if (!list_is_current_) write_list();
  if (written_.count(name) == 0 && !is_folder(path_ / name)) {
    if (is_taken(path_ / name)) throw std::runtime_error(not_ours(path_ / name));
    list_->append(name + '\n');
    written_.insert(name);
  }
  claimed_.insert(name);
  return path_ / name;
}

void ResultFolder::remove_if(const FileUse::NameTest& test) {
  for (const std::string& name : std::set(written_)) {
    if (!test(name)) continue;
    fs::remove(path_ / name);
    std::error_code too_long;
    fs::remove(partial_name(path_ / name), too_long);
    written_.erase(name);
    list_is_current_ = false;
  }
  if (!list_is_current_) write_list();
}

void ResultFolder::clear() {
  remove_if([](const std::string&) { return true; });
}

double free_disk_bytes(const Path& folder) {
  std::error_code unknown;
  Path existing = fs::absolute(folder, unknown);
  while (existing.has_relative_path() && !fs::exists(existing, unknown)) existing = existing.parent_path();
  const fs::space_info space = fs::space(existing, unknown);
  return unknown || space.capacity == 0 ? infinity : double(space.available);
}

double bytes_of_results(const Path& folder) {
  std::error_code unknown;
  if (!fs::exists(folder / list_name, unknown)) return 0;
  double total = 0;
  for (const std::string& name : listed_in(folder)) {
    const std::uintmax_t bytes = fs::file_size(folder / name, unknown);
    if (!unknown) total += double(bytes);
  }
  return total;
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

Index number_in(const std::string& name) {
  const std::size_t dot = name.rfind('.'), bar = name.rfind('_', dot);
  if (dot == std::string::npos || bar == std::string::npos || dot < bar + 5) return -1;
  Index number = -1;
  return std::from_chars(&name[bar + 1], &name[dot], number).ptr == &name[dot] ? number : -1;
}

}  // namespace shockmix
