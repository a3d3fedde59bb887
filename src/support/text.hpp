// These functions handle words, their spelling, and the wording of messages.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "shockmix/core/vec.hpp"

namespace shockmix {

using Words = std::vector<std::string>;

/// Returns the words of all the lists, one list after the other.
template <class... Lists> Words concat(Words first, const Lists&... others) {
  (first.insert(first.end(), others.begin(), others.end()), ...);
  return first;
}

inline constexpr const char* axis_names[] = {"x", "y", "z"};

/// Returns the first `dim` of x, y and z.
inline Words coordinate_names(int dim) { return {axis_names, axis_names + dim}; }

/// Returns a text such as "1 rank" or "2 ranks".
std::string counted(int count, const std::string& noun);
/// Returns a text such as "a, b or c".
std::string listed(const Words& words, std::string_view last = "or");
/// Returns "did you mean b? " if `given` is close to one of the words, and else an empty text.
std::string spelling_hint(std::string_view given, const Words& allowed);
/// Returns the spelling hint and "choose a, b or c", which lists the allowed words or the forms that they take.
std::string advice(std::string_view given, const Words& allowed, const Words& forms);
std::string advice(std::string_view given, const Words& allowed);

std::string trimmed(std::string_view text);
/// Returns the spelling in which keys and fixed words are compared: trimmed, lower case, with `-` for `_` and space.
std::string folded(std::string_view text);
bool starts_with(std::string_view text, std::string_view prefix);
bool ends_with(std::string_view text, std::string_view suffix);
bool contains(const Words& words, std::string_view word);

/// Returns a text such as "x = 0.1, y = 0.2".
std::string position_text(const Point& x, int dim);
/// Returns a text such as "(0.1, 0.2)".
std::string vector_text(const Point& x, int dim);
std::string bytes_text(double bytes);
std::string duration_text(double seconds);
/// Sets lines in columns, with a dash for an empty cell. The first `left_columns` are flush left, and the others right.
std::string table_text(const std::vector<Words>& lines, std::size_t left_columns = 0);

}  // namespace shockmix
