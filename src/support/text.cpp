#include "support/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

namespace shockmix {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t best = std::min({row[j] + 1, row[j - 1] + 1, diagonal + (letter == b[j - 1] ? 0 : 1)});
      diagonal = row[j];
      row[j] = best;
    }
  }
  return row.back();
}

}  // namespace

std::string counted(int count, const std::string& noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

std::string listed(const Words& words, std::string_view last) {
  if (words.size() < 2) return words.empty() ? "nothing" : words[0];
  return fmt::format("{} {} {}", fmt::join(words.begin(), words.end() - 1, ", "), last, words.back());
}

std::string spelling_hint(std::string_view given, const Words& allowed) {
  std::string hint;
  std::size_t best = std::min<std::size_t>(4, given.size() / 2 + 2);
  for (const std::string& word : allowed) {
    const std::size_t distance = edit_distance(folded(given.substr(0, 200)), folded(word));
    if (distance < best && distance < std::min(word.size(), given.size())) {
      best = distance;
      hint = fmt::format("did you mean \"{}\"? ", word);
    }
  }
  return hint;
}

std::string advice(std::string_view given, const Words& allowed) { return advice(given, allowed, allowed); }

std::string advice(std::string_view given, const Words& allowed, const Words& forms) {
  const std::string hint = spelling_hint(given, allowed);
  constexpr std::size_t most = 40;
  const Words shown =
      forms.size() <= most ? forms : concat(Words(forms.begin(), forms.begin() + most), Words{"one of the others"});
  return fmt::format("{}{}hoose {}", hint, hint.empty() ? 'c' : 'C', listed(shown));
}

std::string trimmed(std::string_view text) {
  const auto strip = [&](std::string_view space) {
    const std::size_t before = text.size();
    if (starts_with(text, space)) text.remove_prefix(space.size());
    if (ends_with(text, space)) text.remove_suffix(space.size());
    return text.size() < before;
  };
  while (strip(" ") || strip("\t") || strip("\r") || strip("\n") || strip("\u00a0")) {
  }
  return std::string(text);
}

std::string folded(std::string_view text) {
  std::string result = trimmed(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = char(c - 'A' + 'a');
    if (c == '_' || c == ' ') c = '-';
  }
  return result;
}

bool starts_with(std::string_view text, std::string_view prefix) { return text.substr(0, prefix.size()) == prefix; }

bool ends_with(std::string_view text, std::string_view suffix) {
  return text.size() >= suffix.size() && text.substr(text.size() - suffix.size()) == suffix;
}

bool contains(const Words& words, std::string_view word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

std::string position_text(const Point& x, int dim) {
  std::string text;
  for (int axis = 0; axis < dim; ++axis)
    text += fmt::format("{}{} = {:.6g}", axis > 0 ? ", " : "", axis_names[axis], x[axis]);
  return text;
}

std::string vector_text(const Point& x, int dim) { return fmt::format("({:.7g})", fmt::join(x.at, x.at + dim, ", ")); }

std::string bytes_text(double bytes) {
  const Words units = {"B", "kB", "MB", "GB", "TB", "PB"};
  std::size_t unit = 0;
  for (; bytes >= 999.5 && unit + 1 < units.size(); ++unit) bytes /= 1000;
  return fmt::format("{:.3g} {}", bytes, units[unit]);
}

std::string duration_text(double seconds) {
  if (seconds < 9.95) return fmt::format("{:.1f} s", seconds);
  if (seconds < 119.5) return fmt::format("{:.0f} s", seconds);
  return seconds < 7170 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

std::string table_text(const std::vector<Words>& lines, std::size_t left_columns) {
  std::vector<std::size_t> widths(lines[0].size());
  for (const Words& line : lines) {
    for (std::size_t k = 0; k < line.size(); ++k) widths[k] = max(widths[k], line[k].size());
  }
  std::string text;
  for (const Words& line : lines) {
    for (std::size_t k = 0; k < line.size(); ++k) {
      const std::string cell = line[k].empty() ? "-" : line[k];
      text += k < left_columns ? fmt::format("{:<{}}", cell, widths[k]) : fmt::format("{:>{}}", cell, widths[k]);
      text += k + 1 < line.size() ? "  " : "\n";
    }
  }
  return text;
}

}  // namespace shockmix
