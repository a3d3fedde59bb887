#include "support/escape.hpp"

#include <fmt/format.h>

namespace shockmix {

std::string xml_escaped(std::string_view text) {
  std::string result;
  for (const char c : text) {
    result += c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : c == '"' ? "&quot;" : std::string(1, c);
  }
  return result;
}

std::string csv_escaped(std::string_view text) {
  std::string result;
  if (text.find_first_of("=+-@\t\r") == 0 && text.find_first_not_of("0123456789+-.eE") != std::string_view::npos)
    result = "'";
  for (const char c : text) result += c == '"' ? "\"\"" : std::string(1, c);
  return text.find_first_of(",;\"\r\n") == std::string_view::npos ? result : '"' + result + '"';
}

std::string shell_escaped(std::string_view text) {
  constexpr const char* plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=./,:";
  if (!text.empty() && text.find_first_not_of(plain) == std::string_view::npos) return std::string(text);
  std::string result = "'";
  for (const char c : text) result += c == '\'' ? R"('\'')" : std::string(1, c);
  return result + '\'';
}

std::string safe_name(std::string_view text) {
  std::string result;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool alphanumeric = (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || byte >= 128;
    const bool plain = alphanumeric || c == '_' || (!result.empty() && (c == '-' || c == '.' || c == '+'));
    result += plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return result;
}

}  // namespace shockmix
