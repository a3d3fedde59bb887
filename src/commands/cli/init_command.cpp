#include <fcntl.h>
#include <fmt/format.h>

#include <cctype>
#include <system_error>

#include "case/shipped.hpp"
#include "case/starter.hpp"
#include "commands/cli/commands.hpp"
#include "support/files.hpp"

namespace shockmix {
namespace {

Path new_case_path(const std::string& name) {
  const std::string last = Path(name).filename();
  if (last.find_first_not_of('.') == std::string::npos || folded(last) == ".json")
    throw InputError(fmt::format("\"{}\" is no name for a case; give one such as bubble or bubble.json", name));
  return has_json_extension(name) ? name : name + ".json";
}

/// Never writes to a file that exists, and removes the new file if the text cannot be written in full.
void write_new_case(const Path& path, const std::string& text) {
  std::optional<File> file;
  try {
    file.emplace(path, O_WRONLY | O_CREAT | O_EXCL);
  } catch (const std::system_error& error) {
    if (error.code() != std::errc::file_exists) throw InputError(error.what());
    throw InputError(path.string() + " exists already; choose another name, or remove it");
  }
  try {
    file->append(text);
    file->sync();
  } catch (const std::system_error&) {
    std::filesystem::remove(path);
    throw;
  }
}

/// Returns the path as it must be typed in a shell.
std::string typed_path(const std::string& path) {
  std::string word = path[0] == '-' ? "./" : "";
  bool plain = true;
  for (const char c : path) {
    word += c == '\'' ? "'\\''" : std::string(1, c);
    plain = plain && (std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '.' || c == '/' || c == '-' || c == '_');
  }
  return plain ? word : "'" + word + "'";
}

}  // namespace

ExitCode init_command(const Arguments& arguments) {
  const Path path = new_case_path(arguments.new_case), folder = path.has_parent_path() ? path.parent_path() : ".";
  std::error_code ignored;
  if (!std::filesystem::is_directory(folder, ignored))
    throw InputError(fmt::format("cannot write {}: there is no folder {}", path.string(), folder.string()));
  write_new_case(path, arguments.original ? commented_copy(find_case(*arguments.original), folder) : starter_case());
  fmt::print("Wrote {0}. Edit it, and then:\n  shockmix check {1}\n  shockmix run {1}\n", path.string(),
             typed_path(path));
  return ExitCode::done;
}

}  // namespace shockmix
