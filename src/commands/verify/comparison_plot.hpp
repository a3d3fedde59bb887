#pragma once

#include "commands/verify/reference.hpp"
#include "support/files.hpp"

namespace shockmix {

/// Draws density, velocity and pressure along the lowest row of cells, as dots on the reference's line.
void draw_comparison(const Path& path, const Fields& computed, const ReferenceField& reference,
                     const std::string& reference_name);

}  // namespace shockmix
