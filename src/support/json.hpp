#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace shockmix {

using Json = nlohmann::ordered_json;

/// Indented, with short lists on one line. Bytes that are not UTF-8, as in a file name, become U+FFFD.
std::string json_text(const Json& value);
/// The same replacement, for any text.
std::string valid_utf8(const std::string& text);
/// On one line, and cut short if long: for messages.
std::string json_excerpt(const Json& value);

}  // namespace shockmix
