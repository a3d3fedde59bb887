#pragma once

#include "geometry/shape.hpp"

namespace shockmix {

/// The corners lie in the plane of x and y, and may run either way round. One that repeats its neighbour is left out.
/// Throws std::invalid_argument with the cause if there are fewer than three, or if the outline meets itself.
ShapePtr make_polygon(const std::vector<Point>& corners);

}  // namespace shockmix
