#pragma once

#include "io/output/fields.hpp"

namespace shockmix {

/// Draws the map of one time, or those of several in rows, with their axes and colour bars. Several must be of one
/// grid, and the image must then have its ranges.
void draw_maps(const Path& path, const std::vector<const Fields*>& times, const Image& image);

}  // namespace shockmix
