#include "support/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>
#include <stdexcept>

#include "support/escape.hpp"

namespace shockmix {

std::size_t Table::position(const std::string& column) const {
  return std::find(columns.begin(), columns.end(), column) - columns.begin();
}

std::vector<double> Table::column(const std::string& name) const {
  const std::size_t k = position(name);
  std::vector<double> values;
  for (const std::vector<double>& row : rows) values.push_back(row.at(k));
  return values;
}

std::string csv_line(const Words& cells) {
  Words escaped;
  std::transform(cells.begin(), cells.end(), std::back_inserter(escaped), csv_escaped);
  return fmt::format("{}\n", fmt::join(escaped, ","));
}

std::string csv_text(const std::vector<Words>& lines) {
  std::string text;
  for (const Words& line : lines) text += csv_line(line);
  return text;
}

std::string csv_number(double value) { return std::isfinite(value) ? fmt::format("{:.17g}", value) : ""; }

std::string csv_line(const std::vector<double>& row) {
  std::string line;
  for (const double value : row) line += csv_number(value) + ',';
  line.back() = '\n';
  return line;
}

Table read_csv(const std::string& text, const Words& columns) {
  Words own = columns;
  while (!own.empty() && !starts_with(text, csv_line(own))) own.pop_back();
  if (own.empty()) throw std::runtime_error("the table has other columns than " + listed(columns, "and"));
  Table table{columns, {}};
  std::istringstream lines(text.substr(csv_line(own).size()));
  for (std::string line; std::getline(lines, line);) {
    std::istringstream cells(line + ',');
    Values& row = table.rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');)
      row.push_back(cell.empty() ? not_a_number : std::strtod(cell.c_str(), nullptr));
    if (row.size() != own.size()) throw std::runtime_error("a row of the table is cut short");
    row.resize(columns.size(), not_a_number);
  }
  return table;
}

}  // namespace shockmix
