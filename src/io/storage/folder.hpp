#pragma once

#include <memory>
#include <set>

#include "support/files.hpp"
#include "support/text.hpp"

namespace shockmix {

/// Holds the folder of one run, and locks it against any other. A hidden list in it records which files shockmix wrote,
/// and only those are ever removed.
class ResultFolder {
 public:
  enum class IfUsed { refuse, overwrite, keep };
  static IfUsed overwrite_if(bool wanted) { return wanted ? IfUsed::overwrite : IfUsed::refuse; }

  /// `is_ours` says whether this run may write a file of some name. Throws InputError, with nothing changed, if the
  /// folder is in use or holds results that it may not overwrite. If it holds the file `resumes_from`, the message
  /// offers --resume.
  ResultFolder(Path path, IfUsed if_used, const std::function<bool(const std::string&)>& is_ours,
               const char* resumes_from = nullptr);

  const Path& path() const { return path_; }

  /// Records that shockmix writes this file, and returns its path.
  Path claim(const std::string& name);
  void remove(const std::string& name) const { std::filesystem::remove(path_ / name); }
  /// Removes every recorded file.
  void clear();

 private:
  Path path_;
  std::unique_ptr<File> list_;
  std::set<std::string> written_;
};

/// Returns the first of out/STEM-1, out/STEM-2, ... that does not exist.
Path fresh_folder(const std::string& stem);

/// Returns a name such as "schlieren_0012.png".
std::string numbered(const std::string& stem, Index number, const std::string& extension);
bool is_numbered(const std::string& name, const std::string& stem, const std::string& extension);

}  // namespace shockmix
