#include "support/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <sstream>
#include <system_error>

namespace shockmix {

File::File(const Path& path, int flags) : path_(path), descriptor_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail();
}

File::~File() { ::close(descriptor_); }

void File::fail() const { throw std::system_error(errno, std::generic_category(), "cannot write " + path_.string()); }

void File::append(std::string_view text) {
  for (std::size_t done = 0; done < text.size();) {
    const ssize_t written = ::write(descriptor_, text.data() + done, text.size() - done);
    if (written >= 0) {
      done += written;
    } else if (errno != EINTR) {
      const int cause = errno;
      if (done > 0) truncate(size() - Index(done));
      errno = cause;
      fail();
    }
  }
}

void File::sync() {
  if (::fsync(descriptor_) != 0 && errno != EINVAL) fail();  // Some file systems cannot sync a folder.
}

Index File::size() const { return ::lseek(descriptor_, 0, SEEK_END); }

void File::truncate(Index bytes) {
  if (::ftruncate(descriptor_, bytes) != 0) fail();
}

void File::reserve(Index bytes) {
  if (::fallocate(descriptor_, 0, 0, bytes) != 0 && (errno == ENOSPC || errno == EDQUOT)) fail();
}

bool File::try_lock() {
  // A file system without locks, as on some clusters, must not stop the run.
  return ::flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

TemporaryFolder::TemporaryFolder() {
  std::string name = std::filesystem::temp_directory_path() / "shockmix-XXXXXX";
  if (!mkdtemp(name.data())) throw std::system_error(errno, std::generic_category(), "cannot make the folder " + name);
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

Path partial_name(const Path& path) { return path.parent_path() / ("." + path.filename().string() + ".partial"); }

void write_whole(const Path& path, const std::function<void(const Path&)>& write) {
  const Path partial = partial_name(path);
  std::error_code ignored;
  try {
    std::filesystem::remove(partial, ignored);
    write(partial);
    File(partial, O_RDONLY).sync();
    std::filesystem::rename(partial, path);
    File(path.has_parent_path() ? path.parent_path() : ".", O_RDONLY).sync();
  } catch (const std::runtime_error& error) {
    std::filesystem::remove(partial, ignored);
    const auto* system = dynamic_cast<const std::system_error*>(&error);
    throw std::runtime_error(
        fmt::format("cannot write {}: {}", path.string(), system ? system->code().message() : error.what()));
  }
}

void write_whole_text(const Path& path, std::string_view text) {
  write_whole(path, [&](const Path& partial) { File(partial, O_WRONLY | O_CREAT | O_EXCL).append(text); });
}

std::string read_text(const Path& path) {
  const std::ifstream in(path, std::ios::binary);
  if (!in) throw std::system_error(errno, std::generic_category(), "cannot read " + path.string());
  std::ostringstream text;
  text << in.rdbuf();
  return text.str();
}

}  // namespace shockmix
