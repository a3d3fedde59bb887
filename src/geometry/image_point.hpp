// A solid cell near a surface is a ghost cell, and takes the mirrored state of its image in that surface.
#pragma once

#include "geometry/interpolation.hpp"
#include "geometry/obstacles.hpp"

namespace shockmix {

struct ImagePoint {
  Point normal;                     ///< of the surface
  std::vector<WeightedCell> cells;  ///< the fluid ones round the image, whose weights add up to 1
};

/// The solid cell must have a fluid one within `reach` cells along each axis.
ImagePoint image_point(const Obstacles& obstacles, const Int3& cell, int reach);

}  // namespace shockmix
