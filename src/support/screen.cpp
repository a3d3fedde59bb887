#include "support/screen.hpp"

#include <cerrno>
#include <cstdio>

namespace shockmix {

void show(const std::string& text) {
  if (std::fputs(text.c_str(), stdout) != EOF && std::fflush(stdout) == 0) return;
  if (errno == EPIPE || errno == EIO) std::clearerr(stdout);
}

void remark(const std::string& text) { std::fprintf(stderr, "shockmix: %s\n", text.c_str()); }

}  // namespace shockmix
