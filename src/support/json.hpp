#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace shockmix {

using Json = nlohmann::ordered_json;

/// Returns indented JSON, with each list of plain values on one line. Bytes that are not UTF-8 become U+FFFD.
std::string json_text(const Json& value);
/// Replaces the bytes that are not UTF-8, as in some file names, by U+FFFD.
std::string valid_utf8(const std::string& text);
/// Returns the value for a message: on one line, and cut short if it is long.
std::string json_excerpt(const Json& value);

}  // namespace shockmix
