#include "picture/movie.hpp"

#include <system_error>

#include "support/process.hpp"
#include "support/screen.hpp"

namespace shockmix {
namespace {

struct NotInstalled {};

/// No shell is involved, and the frames come on standard input, so no name is ever read as a pattern or an option.
void run_ffmpeg(std::FILE* frames, int rate, const Path& output) {
  const Words words = {
      "ffmpeg", "-loglevel", "error",    "-f",      "image2pipe", "-framerate", std::to_string(rate),
      "-i",     "pipe:0",    "-pix_fmt", "yuv420p", "-f",         "mp4",        "file:" + output.string()};
  try {
    if (run_program({words, {}, frames}).code != 0) throw std::runtime_error("ffmpeg failed");
  } catch (const std::system_error&) {
    throw NotInstalled();
  }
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
    remark(path.string() + " is not made, as ffmpeg is not installed");
  }
}

}  // namespace shockmix
