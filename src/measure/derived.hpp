// The last columns of a history follow from those before them: the fronts' speeds, and the case's own formulas.
#pragma once

#include "case/case.hpp"
#include "support/table.hpp"

namespace shockmix {

/// A rate is the slope of the chord back to the last row that is at least so many steps earlier.
inline constexpr int steps_of_rate = 16;

/// Appends those columns to a row that has all the others. `history` holds the earlier rows.
void append_derived(const Case& setup, const Table& history, bool is_at_stop, Values& row);

}  // namespace shockmix
