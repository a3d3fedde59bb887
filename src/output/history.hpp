#pragma once

#include "support/text.hpp"

namespace shockmix {

/// Named columns of numbers. NaN stands for a value that is missing.
struct Table {
  Words columns;
  std::vector<std::vector<double>> rows;

  std::size_t position(const std::string& column) const;
  std::vector<double> column(const std::string& name) const;
};

std::string csv_line(const Words& cells);
/// To 17 digits, with nothing for NaN.
std::string csv_line(const std::vector<double>& row);

/// Every step is kept up to 10,000, every tenth up to 100,000, and so on.
bool history_keeps(Index step);

}  // namespace shockmix
