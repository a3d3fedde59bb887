#pragma once

#include "initial/painter.hpp"

namespace shockmix {

/// Throws an InputError that starts with `where` if the painted state of a 2D grid varies in y, which the tangential
/// slip fix does not allow. Looks at no more than `most` cells along each axis, evenly spread.
void require_uniform_in_y(const Painter& painter, const Grid& grid, int most, const std::string& where);

}  // namespace shockmix
