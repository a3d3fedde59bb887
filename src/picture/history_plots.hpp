#pragma once

#include "case/case.hpp"
#include "picture/plot.hpp"
#include "support/table.hpp"

namespace shockmix {

/// Returns a column against time. The rows in which it was not measured are left out, unless `keep_gaps`.
Series over_time(const Table& history, const std::string& column, const std::string& name, bool keep_gaps);

/// Plots the columns in `output.plots` against time.
Plot history_plot(const Case& setup, const Table& history);

/// Makes an x-t diagram of one or more fronts, along the axis that the first one's line follows most.
Plot fronts_plot(const Case& setup, const Table& history);

}  // namespace shockmix
