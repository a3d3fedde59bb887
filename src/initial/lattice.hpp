// These find points at which to look at a case's regions, without painting its grid.
#pragma once

#include "initial/region.hpp"

namespace shockmix {

/// Returns the centres of at most so many cells of a box, evenly spread and with those at its corners among them.
std::vector<Point> lattice(const Grid& grid, const CellBox& cells, double points);

/// Finds a point of the grid inside a region, even one so small that the lattice `points` misses it.
std::optional<Point> point_inside(const Region& region, const Grid& grid, const std::vector<Point>& points);

}  // namespace shockmix
