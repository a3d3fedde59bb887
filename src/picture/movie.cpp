#include "picture/movie.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>

namespace shockmix {
namespace {

struct NotInstalled {};

/// No shell is involved, and the frames come on standard input, so no name is ever read as a pattern or an option.
void run_ffmpeg(std::FILE* frames, int rate, const Path& output) {
  Words words = {"ffmpeg", "-loglevel", "error",    "-f",      "image2pipe", "-framerate", std::to_string(rate),
                 "-i",     "pipe:0",    "-pix_fmt", "yuv420p", "-f",         "mp4",        "file:" + output.string()};
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(frames), STDIN_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, "ffmpeg", &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw NotInstalled();
  int status = 0;
  if (waitpid(child, &status, 0) != child || status != 0) throw std::runtime_error("ffmpeg failed");
}

}  // namespace

void make_movie(const Path& path, const std::vector<Path>& frames) {
  try {
    write_whole(path, [&](const Path& partial) {
      const std::unique_ptr<std::FILE, int (*)(std::FILE*)> joined(std::tmpfile(), std::fclose);
      bool good = joined != nullptr;
      for (const Path& frame : frames) {
        const std::string bytes = read_text(frame);
        good = good && std::fwrite(bytes.data(), 1, bytes.size(), joined.get()) == bytes.size();
      }
      if (!good || std::fseek(joined.get(), 0, SEEK_SET) != 0)
        throw std::runtime_error("the frames do not fit into a temporary file");
      run_ffmpeg(joined.get(), clamp(int(frames.size() / 5), 2, 25), partial);
    });
  } catch (const NotInstalled&) {
    fmt::print(stderr, "shockmix: {} is not made, as ffmpeg is not installed\n", path.string());
  }
}

}  // namespace shockmix
