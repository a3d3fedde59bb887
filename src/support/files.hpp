// A file either appears whole or not at all, or grows by whole lines. Every failure throws and names the file.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "shockmix/core/math.hpp"

namespace shockmix {

using Path = std::filesystem::path;

/// Owns an open file descriptor.
class File {
 public:
  /// The flags are those of open(2).
  File(const Path& path, int flags);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  /// If only a part of the text fits, the file is cut back to what it was.
  void append(std::string_view text);
  void sync();
  Index size() const;
  void truncate(Index bytes);
  /// Takes the disk's space for the file's first bytes, where the file system can do that without writing them.
  void reserve(Index bytes);
  /// Returns false if another process has the lock. The lock ends with this object, or with the process.
  bool try_lock();

 private:
  [[noreturn]] void fail() const;

  Path path_;
  int descriptor_;
};

/// Makes a new folder among the system's temporary files, and removes it with all that it holds when destroyed.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  const Path& path() const { return path_; }

 private:
  Path path_;
};

/// Returns the name that a file has while it is being written.
Path partial_name(const Path& path);

/// Has `write` make the file under another name, then flushes and renames it.
void write_whole(const Path& path, const std::function<void(const Path&)>& write);
void write_whole_text(const Path& path, std::string_view text);

std::string read_text(const Path& path);

}  // namespace shockmix
