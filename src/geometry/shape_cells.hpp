#pragma once

#include <vector>

#include "geometry/shape.hpp"

namespace shockmix {

/// Returns the cells whose centres lie in a shape, as boxes. A shape that can only be sampled is tried on pieces of the
/// size `finest_detail`, in cells, before it is taken to miss or to fill one.
std::vector<CellBox> cells_in(const Shape& shape, const Grid& grid, int finest_detail);

/// Returns boxes that hold all the cells within so many cells of a shape's surface, and few others.
std::vector<CellBox> cells_near_surface(const Shape& shape, const Grid& grid, int reach);

}  // namespace shockmix
