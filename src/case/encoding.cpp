#include "case/encoding.hpp"

#include <iconv.h>

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string_view>

#include "support/text.hpp"

namespace shockmix {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> convert(std::string bytes, const char* from, const char* to) {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return {};
  std::string text(4 * bytes.size() + 4, '\0');
  char *in = bytes.data(), *out = text.data();
  std::size_t unread = bytes.size(), room = text.size();
  const bool whole = iconv(converter, &in, &unread, &out, &room) != std::size_t(-1);
  iconv_close(converter);
  if (!whole) return {};
  text.resize(text.size() - room);
  return text;
}

/// A case starts with an ASCII character, so the zeros among its first bytes tell a wide encoding even with no mark.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 4) return nullptr;
  if (starts_with(bytes, "\0\0"sv)) return "UTF-32BE";
  if (bytes.substr(2, 2) == "\0\0"sv) return "UTF-32LE";
  if (starts_with(bytes, "\xFE\xFF") || bytes[0] == 0) return "UTF-16BE";
  return starts_with(bytes, "\xFF\xFE") || bytes[1] == 0 ? "UTF-16LE" : nullptr;
}

}  // namespace

std::string decode_text(const std::string& bytes) {
  const char* wide = wide_encoding(bytes);
  const bool utf8 = !wide && convert(bytes, "UTF-8", "UTF-32LE");
  const std::optional<std::string> decoded = utf8 ? bytes : convert(bytes, wide ? wide : "WINDOWS-1252", "UTF-8");
  if (!decoded || decoded->find('\0') != std::string::npos)
    throw std::invalid_argument("this is not a text file; save the case as UTF-8");
  std::string text;
  for (std::size_t at = starts_with(*decoded, "\uFEFF") ? 3 : 0; at < decoded->size(); ++at) {
    if (decoded->compare(at, 2, "\r\n") != 0) text += (*decoded)[at] == '\r' ? '\n' : (*decoded)[at];
  }
  return text;
}

}  // namespace shockmix
