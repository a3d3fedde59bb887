// JSON as people type it is rewritten here as the strict JSON that the parser takes.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace shockmix {

struct SyntaxError : std::runtime_error {
  SyntaxError(int at_line, const std::string& cause) : std::runtime_error(cause), line(at_line) {}
  int line;
};

struct StrictJson {
  std::string text;            ///< line for line with the original
  std::vector<int> key_lines;  ///< the line of each key, in order
};

/// Drops comments and trailing commas, and respells numbers. Throws SyntaxError for what has two readings.
StrictJson make_strict(std::string_view text);

/// Returns JSON's spelling of a number that may be written as +1, 1., .5, 007 or 1d5, or nothing if it is no number.
std::optional<std::string> strict_number(std::string_view text);

}  // namespace shockmix
