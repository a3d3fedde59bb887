#pragma once

#include <cstdint>
#include <vector>

#include "case/case.hpp"

namespace shockmix {

/// Returns 0xRRGGBB for 1024 equal steps from the low end of a colour map to its high end.
std::vector<std::uint32_t> color_table(Colors colors);

}  // namespace shockmix
