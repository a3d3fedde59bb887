#pragma once

#include "support/text.hpp"

namespace shockmix {

using Values = std::vector<double>;

/// A table has named columns of numbers. NaN stands for a value that is missing.
struct Table {
  Words columns;
  std::vector<std::vector<double>> rows;

  std::size_t position(const std::string& column) const;
  std::vector<double> column(const std::string& name) const;
};

std::string csv_line(const Words& cells);
std::string csv_text(const std::vector<Words>& lines);
/// Returns the value to 17 digits, or an empty text unless it is finite.
std::string csv_number(double value);
std::string csv_line(const std::vector<double>& row);
/// Reads a table that the functions above have written. It may lack the last columns, as that of an earlier release
/// does. Throws std::runtime_error if it has others.
Table read_csv(const std::string& text, const Words& columns);

}  // namespace shockmix
