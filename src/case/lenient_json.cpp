#include "case/lenient_json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <nlohmann/json.hpp>
#include <tuple>

#include "case/limits.hpp"
#include "support/json.hpp"

namespace shockmix {
namespace {

constexpr std::string_view unicode_minus = "\u2212", no_break_space = "\u00a0";

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_among(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }

class Rewriter {
 public:
  using TokenWatcher = std::function<void(std::string_view)>;

  /// The watcher is shown each string, word and punctuation mark, as a view into `text`.
  explicit Rewriter(std::string_view text, TokenWatcher watcher = {}) : rest_(text), watcher_(std::move(watcher)) {}

  StrictJson run() {
    while (skip_space(), !rest_.empty()) {
      const char c = rest_[0];
      if (c == '"') string();
      else if (is_among(c, "{}[]:,")) punctuation(c);
      else word();
    }
    if (deepest_ > limits::nesting) {
      throw SyntaxError(deepest_line_, fmt::format("lists and objects are nested {} deep; the limit is {}", deepest_,
                                                   limits::nesting));
    }
    return result_;
  }

 private:
  /// A level is an open list or object. It remembers how the numbers in it have been separated.
  struct Level {
    bool list;
    bool spaced_comma = false;
    std::string tight_pair;
  };

  std::string_view take(std::size_t n) {
    const std::string_view taken = rest_.substr(0, n);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view take_token(std::size_t n) {
    const std::string_view token = take(n);
    if (watcher_) watcher_(token);
    return token;
  }

  void blank(std::size_t n) {
    const std::string_view taken = take(n);
    const auto lines = std::count(taken.begin(), taken.end(), '\n');
    line_ += int(lines);
    result_.text.append(lines, '\n').push_back(' ');
  }

  void skip_space() {
    while (!rest_.empty()) {
      if (is_among(rest_[0], " \t\n\x1A")) {
        blank(1);
      } else if (starts_with(rest_, no_break_space)) {
        blank(no_break_space.size());
      } else if (starts_with(rest_, "//") || rest_[0] == '#') {
        blank(rest_.find('\n'));
      } else if (starts_with(rest_, "/*")) {
        const std::size_t end = rest_.find("*/", 2);
        if (end == std::string_view::npos) throw SyntaxError(line_, "this /* comment is never closed");
        blank(end + 2);
      } else {
        return;
      }
    }
  }

  void string() {
    std::size_t end = 1;
    while (end < rest_.size() && rest_[end] != '"' && rest_[end] != '\n') end += rest_[end] == '\\' ? 2 : 1;
    if (end >= rest_.size() || rest_[end] != '"')
      throw SyntaxError(line_, "a text in quotes is not closed on its line");
    for (const char c : take_token(end + 1)) result_.text += c == '\t' ? "\\t" : std::string(1, c);
    string_line_ = line_;
    after_value_ = true;
  }

  void punctuation(char c) {
    take_token(1);
    if (c == ',' && after_value_) {
      if (!levels_.empty() && (rest_.empty() || rest_[0] == ' ' || rest_[0] == '\n'))
        levels_.back().spaced_comma = true;
      skip_space();
      after_value_ = false;
      if (rest_.empty() || rest_[0] == ']' || rest_[0] == '}') return;
    }
    if (c == ':') result_.key_lines.push_back(string_line_);
    if (c == '[' || c == '{') open(c == '[');
    after_value_ = c == ']' || c == '}';
    if (after_value_) close();
    result_.text += c;
  }

  /// Levels past the limit are only counted, to say how deep they go.
  void open(bool list) {
    if (++depth_ <= limits::nesting) levels_.push_back({list, false, {}});
    if (depth_ > deepest_) std::tie(deepest_, deepest_line_) = std::pair(depth_, line_);
  }

  void close() {
    if (depth_ == 0 || depth_-- > limits::nesting) return;
    if (levels_.back().spaced_comma && !levels_.back().tight_pair.empty()) decimal_comma(levels_.back().tight_pair);
    levels_.pop_back();
  }

  std::size_t word_length(std::size_t from) const {
    const std::size_t end = std::min(rest_.find_first_of(" \t\n{}[]:,\"/#", from + 1), rest_.size());
    return from + std::min(end - from, rest_.substr(from, end - from).find(no_break_space));
  }

  void word() {
    const std::string_view text = rest_.substr(0, word_length(0));
    if (const auto number = strict_number(text)) {
      check_for_decimal_comma(text);
      result_.text += *number;
    } else if (contains({"true", "false", "null"}, folded(text))) {
      result_.text += folded(text);
    } else if (text[0] == '\'' || starts_with(text, "\u201c") || starts_with(text, "\u201e") ||
               starts_with(text, "\u2018")) {
      throw SyntaxError(line_, "texts and keys need plain double quotes (\")");
    } else {
      throw SyntaxError(
          line_, fmt::format("{} is not a number; a word, key or formula needs double quotes", text.substr(0, 60)));
    }
    take_token(text.size());
    after_value_ = true;
  }

  /// 1,5 is two numbers only in a list that is written without spaces throughout.
  void check_for_decimal_comma(std::string_view number) {
    const std::size_t comma = number.size();
    if (rest_.size() < comma + 2 || rest_[comma] != ',' || !is_digit(rest_[comma + 1])) return;
    const std::string pair(rest_.substr(0, word_length(comma + 1)));
    const bool leading_zero = pair[comma + 1] == '0' && pair.size() > comma + 2 && is_digit(pair[comma + 2]);
    if (levels_.empty() || !levels_.back().list || leading_zero) decimal_comma(pair);
    if (pair.find('.') == std::string::npos) levels_.back().tight_pair = pair;
  }

  [[noreturn]] void decimal_comma(const std::string& pair) const {
    throw SyntaxError(
        line_, fmt::format("{} may hold a decimal comma or a thousands separator; write decimals with a point, and a "
                           "space after each comma between two numbers",
                           pair.substr(0, 60)));
  }

  std::string_view rest_;
  TokenWatcher watcher_;
  StrictJson result_;
  std::vector<Level> levels_;
  std::size_t depth_ = 0, deepest_ = 0;
  int line_ = 1, string_line_ = 1, deepest_line_ = 1;
  bool after_value_ = false;
};

/// Notes where the keys and values of a valid text stand, from the tokens that a Rewriter finds in it.
class Outliner {
 public:
  explicit Outliner(std::string_view text) : text_(text) {}

  Outline run() {
    Rewriter(text_, [this](std::string_view token) { see(token); }).run();
    return outline_;
  }

 private:
  /// An open list or object remembers which of its entries is being read.
  struct Level {
    std::size_t position = 0;
    std::optional<std::size_t> key;  ///< in outline_.keys, from an entry's colon to its end
  };

  void see(std::string_view token) {
    if (previous_.empty()) outline_.opening = offset(token);
    if (previous_ == ":") outline_.keys.back().value_begin = offset(token);
    if (token == "{" || token == "[") levels_.emplace_back();
    if (token == ":") start_key(previous_);
    if (token == "," || token == "}" || token == "]") end_entry(token);
    previous_ = token;
  }

  void start_key(std::string_view quoted) {
    KeyPlace place;
    place.begin = offset(quoted);
    for (auto level = levels_.begin(); level + 1 != levels_.end(); ++level)
      place.path.push_back(level->key ? outline_.keys[*level->key].path.back() : std::to_string(level->position));
    place.path.push_back(folded(Json::parse(make_strict(quoted).text).get<std::string>()));
    levels_.back().key = outline_.keys.size();
    outline_.keys.push_back(place);
  }

  void end_entry(std::string_view mark) {
    if (levels_.empty()) return;  // A trailing comma may follow the outermost brace.
    Level& level = levels_.back();
    if (level.key) {
      KeyPlace& place = outline_.keys[*level.key];
      place.value_end = offset(previous_) + previous_.size();
      place.end = mark == "," ? offset(mark) + 1 : place.value_end;
    }
    if (mark == ",") level = {level.position + 1, {}};
    else levels_.pop_back();
  }

  std::size_t offset(std::string_view token) const { return token.data() - text_.data(); }

  std::string_view text_, previous_;
  std::vector<Level> levels_;
  Outline outline_;
};

}  // namespace

StrictJson make_strict(std::string_view text) { return Rewriter(text).run(); }

Outline outline_of(std::string_view text) { return Outliner(text).run(); }

std::optional<std::string> strict_number(std::string_view text) {
  const auto skip = [&](std::string_view prefix) {
    const bool found = starts_with(text, prefix);
    if (found) text.remove_prefix(prefix.size());
    return found;
  };
  const auto sign = [&] { return std::string(skip("+") ? "" : skip("-") || skip(unicode_minus) ? "-" : ""); };
  const auto digits = [&] {
    std::string found(text.substr(0, text.find_first_not_of("0123456789")));
    text.remove_prefix(found.size());
    return found;
  };
  std::string number = sign();
  const std::string whole = digits(), fraction = skip(".") ? digits() : "";
  if (whole.empty() && fraction.empty()) return {};
  const std::size_t first = whole.find_first_not_of('0');
  number += first == std::string::npos ? "0" : whole.substr(first);
  if (!fraction.empty()) number += '.' + fraction;
  if (skip("e") || skip("E") || skip("d") || skip("D")) {
    number += 'e' + sign();
    const std::string exponent = digits();
    if (exponent.empty()) return {};
    number += exponent;
  }
  if (!text.empty()) return {};
  return number;
}

}  // namespace shockmix
