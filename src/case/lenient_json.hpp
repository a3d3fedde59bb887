// JSON as people type it is rewritten here as the strict JSON that the parser takes.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "support/text.hpp"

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

/// This locates a key and its value. Each position is an offset in the original text.
struct KeyPlace {
  Words path;  ///< folded keys and list positions, from the top
  std::size_t begin = 0, value_begin = 0, value_end = 0;
  std::size_t end = 0;  ///< past the comma, if one follows
};

/// An outline lets a case be edited with its comments and layout kept.
struct Outline {
  std::size_t opening = 0;     ///< the offset of the outermost brace
  std::vector<KeyPlace> keys;  ///< in the order of the text
};

/// The text must be decoded, and one that Document::parse takes.
Outline outline_of(std::string_view text);

}  // namespace shockmix
