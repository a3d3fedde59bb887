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

/// Returns a column's value at some time, interpolated between the rows that have it.
double value_at(const Table& history, const std::string& column, double time);

}  // namespace shockmix
