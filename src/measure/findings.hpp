// Findings are the values that follow from a history. NaN stands for a value that is missing.
#pragma once

#include "case/case.hpp"
#include "case/words.hpp"
#include "support/table.hpp"

namespace shockmix {

struct Findings {
  WordTable<double> events, front_speeds;
};

Findings findings(const Measure& measure, const Table& history);

struct Reading {
  double time, value;
};

/// Returns the first row with a column's least value, and the first with its largest.
std::pair<Reading, Reading> extremes_of(const Table& history, const std::string& column);

/// Returns a column's value at some time, interpolated between the rows that have it.
double value_at(const Table& history, const std::string& column, double time);

}  // namespace shockmix
