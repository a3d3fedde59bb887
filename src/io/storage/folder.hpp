#pragma once

#include <memory>
#include <set>

#include "support/files.hpp"
#include "support/text.hpp"

namespace shockmix {

/// This is what a command does with files.
struct FileUse {
  using NameTest = std::function<bool(const std::string&)>;

  NameTest may_write;          ///< Says whether the command may write a file of this name.
  std::vector<Path> inputs{};  ///< It reads these files, wherever they lie.
  NameTest is_result{};        ///< Names like these would be taken for its results too.
  const char* resumes_from = nullptr;
};

/// Holds the folder of one run, and locks it against any other. A hidden list in it records which files shockmix wrote,
/// and only those are ever removed or replaced.
class ResultFolder {
 public:
  enum class IfUsed { refuse, overwrite, keep };
  static IfUsed overwrite_if(bool wanted) { return wanted ? IfUsed::overwrite : IfUsed::refuse; }

  /// Throws InputError, with nothing changed, if the folder is in use, if it holds results that it may not overwrite,
  /// or if an input or someone else's file would be lost.
  ResultFolder(Path path, IfUsed if_used, const FileUse& use);
  ResultFolder(const ResultFolder&) = delete;
  ResultFolder& operator=(const ResultFolder&) = delete;
  ~ResultFolder();

  /// Throws as taking the folder would.
  static void check(const Path& path, const FileUse& use) { const ResultFolder taken(path, IfUsed::keep, use); }

  const Path& path() const { return path_; }

  /// Records that shockmix writes this file, and returns its path. Throws if someone else's file has that name.
  Path claim(const std::string& name);
  /// Removes those of the recorded files that pass the test.
  void remove_if(const FileUse::NameTest& test);
  void clear();

 private:
  void lock();
  void require_inputs_kept(const FileUse& use) const;
  void write_list();

  Path path_;
  std::unique_ptr<File> list_;
  std::set<std::string> written_, claimed_;
  bool list_is_current_ = true;
};

/// The folder need not exist. The result is infinite if the file system does not say.
double free_disk_bytes(const Path& folder);
/// Adds up the files that shockmix has written in a folder.
double bytes_of_results(const Path& folder);

/// Returns the first of out/STEM-1, out/STEM-2, ... that does not exist.
Path fresh_folder(const std::string& stem);

/// Returns a name such as "schlieren_0012.png".
std::string numbered(const std::string& stem, Index number, const std::string& extension);
bool is_numbered(const std::string& name, const std::string& stem, const std::string& extension);
/// Returns the number in such a name, whatever its stem, or -1 if it has none.
Index number_in(const std::string& name);

}  // namespace shockmix
