// A user's table of numbers is read as spreadsheets and instruments save it: with commas, semicolons, tabs or spaces
// between its cells, decimal points or commas, quotes, empty rows and columns, and lines of text above the numbers.
#pragma once

#include <optional>

#include "support/files.hpp"
#include "support/table.hpp"

namespace shockmix {

/// Every method throws std::invalid_argument with the cause, which names the line.
class CsvFile {
 public:
  explicit CsvFile(const Path& path);

  std::size_t width() const { return headings_.size(); }
  /// Returns all the text above a column, which may be none.
  std::string heading(std::size_t column) const;
  /// Returns the column that has one of these names, in any letter case and with or without a unit after it.
  std::optional<std::size_t> find(const Words& names) const;
  /// Returns a unit in a column's heading that is a multiple of an SI unit, such as "ms" or "bar", if it has one.
  std::optional<std::string> scaled_unit(std::size_t column) const;

  Values numbers(std::size_t column) const;
  int line_of(std::size_t row) const { return rows_[row].line; }

  struct Row {
    int line;
    Words cells;
    bool is_comment = false;
  };

 private:
  void take_rows(const std::vector<Row>& rows);
  void find_decimal_mark(char separator);
  void drop_idle_columns();

  std::vector<Words> headings_;  ///< of each column, from the top down
  std::vector<Row> rows_;
  char decimal_mark_ = '.';
};

}  // namespace shockmix
