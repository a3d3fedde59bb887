#pragma once

#include <string>

namespace shockmix {

/// Returns the SI unit of a coordinate, a field or a column of a table, or an empty text if it has none.
std::string unit_of(const std::string& quantity);

}  // namespace shockmix
