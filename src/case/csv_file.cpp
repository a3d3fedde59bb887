#include "case/csv_file.hpp"

#include <csv.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>
#include <regex>
#include <sstream>

#include "case/encoding.hpp"
#include "case/lenient_json.hpp"
#include "case/limits.hpp"

namespace shockmix {
namespace {

using Rows = std::vector<CsvFile::Row>;

/// A spreadsheet's errors, such as #N/A and #DIV/0!, start as comments do.
bool is_comment(const std::string& line) {
  static const std::regex error_cell(R"(#(#+|[A-Z][A-Z/0]+[!?]?)[\t;|, ]+["+.0-9-].*)");
  return starts_with(line, "#") && !std::regex_match(line.substr(0, 40), error_cell);
}

/// Leaves out rows that hold nothing. A comment is a row too, as it may hold the headings.
Rows rows_of(const std::string& text, char separator) {
  struct Parsed {
    Rows rows;
    CsvFile::Row open{0, {}};
    bool drops_empty_cells = false;
  } parsed;
  parsed.drops_empty_cells = separator == ' ';
  const auto on_cell = [](void* bytes, std::size_t size, void* to) {
    Parsed& all = *static_cast<Parsed*>(to);
    const std::string cell = size > 0 ? trimmed({static_cast<char*>(bytes), size}) : "";
    Words& cells = all.open.cells;
    // Between spaces, a unit in brackets belongs to the heading before it.
    if (all.drops_empty_cells && !cells.empty() && cell.find_first_of("([") == 0) cells.back() += ' ' + cell;
    else if (size > 0 || !all.drops_empty_cells) cells.push_back(cell);
  };
  const auto on_row = [](int, void* to) {
    Parsed& all = *static_cast<Parsed*>(to);
    Words& cells = all.open.cells;
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    if (!cells.empty()) all.rows.push_back(all.open);
    cells.clear();
  };
  csv_parser parser{};
  csv_init(&parser, 0);
  csv_set_delim(&parser, separator);
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    ++parsed.open.line;
    parsed.open.is_comment = is_comment(trimmed(line));
    if (parsed.open.is_comment) {
      line.erase(0, line.find('#') + 1);
      line.erase(std::remove(line.begin(), line.end(), '"'),
                 line.end());  // One that is left open would hide later rows.
    }
    line += '\n';
    csv_parse(&parser, line.data(), line.size(), on_cell, on_row, &parsed);
  }
  csv_fini(&parser, on_cell, on_row, &parsed);
  csv_free(&parser);
  return parsed.rows;
}

std::string without(std::string text, const std::string& part, const std::string& instead = "") {
  for (std::size_t at = 0; (at = text.find(part, at)) != std::string::npos; at += instead.size())
    text.replace(at, part.size(), instead);
  return text;
}

/// Any other mark than the decimal one must part the digits before that into threes.
std::optional<double> number_with(char decimal_mark, const std::string& cell) {
  const std::string grouping = decimal_mark == '.' ? "," : ".";
  std::string text = without(cell, "−", "-");
  for (const char* gap : {" ", "\u00a0", "\u202f", "'", "’"}) text = without(text, gap, grouping);
  const std::size_t first = text.find_first_not_of("+-"), end = min(text.find(decimal_mark), text.size());
  if (const std::size_t mark = text.find(grouping); mark != std::string::npos) {
    if (mark <= first || mark > first + 3 || text[first] == '0' || text.rfind(grouping) >= end) return {};
    for (std::size_t at = mark; at < end; ++at) {
      if ((end - at) % 4 == 0 ? text[at] != grouping[0] : text[at] < '0' || text[at] > '9') return {};
    }
    if ((end - mark) % 4 != 0) return {};
  }
  const std::optional<std::string> strict = strict_number(without(without(text, grouping), ",", "."));
  const double value = strict ? std::strtod(strict->c_str(), nullptr) : not_a_number;
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

bool is_number(const std::string& cell) { return number_with('.', cell) || number_with(',', cell); }
Index numbers_in(const CsvFile::Row& row) { return std::count_if(row.cells.begin(), row.cells.end(), is_number); }
bool holds_data(const CsvFile::Row& row) { return !row.is_comment && numbers_in(row) >= 2; }

/// Returns the words of a heading, which brackets and slashes part too.
Words words_in_heading(const std::string& heading) {
  std::string spaced = heading;
  std::replace_if(
      spaced.begin(), spaced.end(),
      [](char c) { return std::string_view("()[]/_,").find(c) != std::string_view::npos; }, ' ');
  std::istringstream stream(spaced);
  return {std::istream_iterator<std::string>(stream), {}};
}

}  // namespace

CsvFile::CsvFile(const Path& path) {
  std::string text;
  try {
    if (!std::filesystem::is_regular_file(path)) throw std::invalid_argument("there is no such file");
    if (std::filesystem::file_size(path) > limits::file_bytes)
      throw std::invalid_argument(fmt::format("it is larger than the limit of {} MiB", limits::file_bytes >> 20U));
    text = read_text(path);
  } catch (const std::runtime_error& error) {
    throw std::invalid_argument(error.what());
  }
  try {
    text = decode_text(text);
  } catch (const std::invalid_argument&) {
    throw std::invalid_argument("it is no text file; save the table as CSV");
  }
  // Commas and spaces may also stand within a number, so they count as separators last.
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    const Rows rows = rows_of(text, separator);
    if (std::none_of(rows.begin(), rows.end(), holds_data)) continue;
    take_rows(rows);
    drop_idle_columns();
    find_decimal_mark(separator);
    return;
  }
  throw std::invalid_argument("no line of it has two or more numbers");
}

void CsvFile::take_rows(const Rows& rows) {
  auto first = std::find_if(rows.begin(), rows.end(), holds_data);
  // A line just above, which has a number and is no longer than they, is one of them that is damaged.
  if (first != rows.begin() && !first[-1].is_comment && numbers_in(first[-1]) > 0 &&
      first[-1].cells.size() <= first->cells.size() && first[-1].line + 1 == first->line)
    --first;
  std::copy_if(first, rows.end(), std::back_inserter(rows_), [](const Row& row) { return !row.is_comment; });
  for (const Row& row : rows_) headings_.resize(max(headings_.size(), row.cells.size()));
  for (auto row = rows.begin(); row != first; ++row) {
    if (row->cells.size() < 2) continue;  // This is a title.
    // NumPy writes the headings as a comment, just above the numbers.
    if (row->is_comment && (row + 1 != first || row->cells.size() != width() || numbers_in(*row) > 0)) continue;
    for (std::size_t k = 0; k < min(row->cells.size(), width()); ++k) {
      if (!row->cells[k].empty()) headings_[k].push_back(row->cells[k]);
    }
  }
  for (Row& row : rows_) row.cells.resize(width());
}

/// Beside the empty ones, that is a first one which only numbers the rows, and has no name while the next has.
void CsvFile::drop_idle_columns() {
  for (std::size_t k = width(); k-- > 0;) {
    const bool is_empty = std::all_of(rows_.begin(), rows_.end(), [&](const Row& row) { return row.cells[k].empty(); });
    const bool is_index = k == 0 && width() > 2 && !headings_[1].empty() &&
                          (headings_[0].empty() || contains({"index", "unnamed:-0"}, folded(headings_[0].back())));
    if (!is_empty && !is_index) continue;
    headings_.erase(headings_.begin() + Index(k));
    for (Row& row : rows_) row.cells.erase(row.cells.begin() + Index(k));
  }
}

/// A number that can be read in only one way decides for all. Without one, 1.234 is taken at its word, unless
/// semicolons speak of a spreadsheet that writes decimal commas.
void CsvFile::find_decimal_mark(char separator) {
  std::string doubt;
  for (const Row& row : rows_) {
    for (const std::string& cell : row.cells) {
      const std::optional<double> with_point = number_with('.', cell), with_comma = number_with(',', cell);
      if (with_point.has_value() != with_comma.has_value()) {
        decimal_mark_ = with_point ? '.' : ',';
        return;
      }
      if (doubt.empty() && with_point != with_comma && (separator == ';' || cell.find(',') != std::string::npos))
        doubt = fmt::format(
            "line {}: {} could be {} or {}; save the table without separators of thousands, or with more decimals",
            row.line, cell, with_point.value_or(0), with_comma.value_or(0));
    }
  }
  if (!doubt.empty()) throw std::invalid_argument(doubt);
}

std::string CsvFile::heading(std::size_t column) const { return fmt::format("{}", fmt::join(headings_[column], " ")); }

std::optional<std::size_t> CsvFile::find(const Words& names) const {
  std::vector<std::size_t> found;
  for (const bool is_whole : {true, false}) {
    for (std::size_t k = 0; k < width(); ++k) {
      const auto has_name = [&](const std::string& text) {
        const std::string own = folded(is_whole ? text : text.substr(0, text.find_first_of("([/")));
        return std::any_of(names.begin(), names.end(), [&](const std::string& name) { return folded(name) == own; });
      };
      if (std::any_of(headings_[k].begin(), headings_[k].end(), has_name)) found.push_back(k);
    }
    if (found.size() > 1)
      throw std::invalid_argument(
          fmt::format("its columns {} and {} could both be {}", found[0] + 1, found[1] + 1, names[0]));
    if (!found.empty()) return found[0];
  }
  return {};
}

std::optional<std::string> CsvFile::scaled_unit(std::size_t column) const {
  const Words units = {"ms",   "us",   "µs",   "μs",   "ns",   "hpa",  "kpa",  "mpa",  "gpa",  "bar",  "mbar", "kbar",
                       "atm",  "psi",  "mm",   "cm",   "um",   "µm",   "μm",   "nm",   "km",   "inch", "ft",   "msec",
                       "usec", "µsec", "μsec", "nsec", "psig", "psia", "barg", "bara", "torr", "mmhg"};
  const Words prefixes = {"nano", "micro", "milli", "centi", "kilo", "mega", "giga"};
  const Words words = words_in_heading(heading(column));
  for (const std::string& word : words) {
    const std::string own = folded(word);
    const auto is_prefix = [&](const std::string& prefix) { return starts_with(own, prefix) && own != "microphone"; };
    if (contains(units, own) || std::any_of(prefixes.begin(), prefixes.end(), is_prefix)) return word;
  }
  return {};
}

Values CsvFile::numbers(std::size_t column) const {
  Values values;
  for (const Row& row : rows_) {
    const std::string& cell = row.cells[column];
    const std::optional<double> value = number_with(decimal_mark_, cell);
    if (!value) {
      throw std::invalid_argument(fmt::format("line {}, column {}: {}", row.line, column + 1,
                                              cell.empty() ? "the number is missing"
                                              : is_number(cell)
                                                  ? cell + " has another decimal mark than the lines above"
                                                  : '"' + cell + "\" is no number"));
    }
    values.push_back(*value);
  }
  return values;
}

}  // namespace shockmix
