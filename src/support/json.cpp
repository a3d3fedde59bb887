#include "support/json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace shockmix {
namespace {

std::string compact(const Json& value) { return value.dump(-1, ' ', false, Json::error_handler_t::replace); }

void append(const Json& value, const std::string& indent, std::string& text) {
  if (!value.is_structured()) {
    text += compact(value);
    return;
  }
  const bool flat = value.empty() ||
                    (value.is_array() &&
                     std::none_of(value.begin(), value.end(), [](const Json& item) { return item.is_structured(); }));
  const std::string inner = indent + "  ";
  text += value.is_array() ? '[' : '{';
  for (auto item = value.begin(); item != value.end(); ++item) {
    if (item != value.begin()) text += flat ? ", " : ",";
    if (!flat) text += '\n' + inner;
    if (value.is_object()) text += compact(item.key()) + ": ";
    append(*item, inner, text);
  }
  if (!flat) text += '\n' + indent;
  text += value.is_array() ? ']' : '}';
}

}  // namespace

std::string json_text(const Json& value) {
  std::string text;
  append(value, "", text);
  return text + '\n';
}

std::string valid_utf8(const std::string& text) { return Json::parse(compact(text)).get<std::string>(); }

std::string json_excerpt(const Json& value) {
  std::string text = compact(value);
  std::size_t length = 70;
  if (text.size() <= length + 3) return text;
  while ((static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U) --length;  // The cut must not split a character.
  return text.substr(0, length) + "...";
}

}  // namespace shockmix
