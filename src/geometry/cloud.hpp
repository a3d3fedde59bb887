// A cloud is many balls, of which no two overlap.
#pragma once

#include <unordered_map>
#include <vector>

#include "geometry/shape.hpp"

namespace shockmix {

struct Ball {
  Point center;
  double radius;
};

/// The balls lie in bins, so that the time to try another does not grow with their number.
class Cloud {
 public:
  /// Two balls must be at least `gap` apart.
  Cloud(int dim, double largest_radius, double gap) : dim_(dim), gap_(gap), bin_width_(2 * largest_radius + gap) {}

  const std::vector<Ball>& balls() const { return balls_; }
  /// Returns the number of a ball that is too near, or else adds this one and returns nothing.
  std::optional<std::size_t> try_to_add(const Ball& ball);

 private:
  std::size_t bin_of(const Point& x, const Int3& shift) const;

  int dim_;
  double gap_, bin_width_;
  std::vector<Ball> balls_;
  std::unordered_multimap<std::size_t, std::size_t> bins_;
};

struct CloudRecipe {
  std::size_t count;
  std::uint64_t seed;
  double least_radius, largest_radius, gap;
  Bounds box;       ///< which holds the balls, or their centres if there is a shape
  ShapePtr within;  ///< which holds the balls, or their centres if it is a formula; it may be null
};

/// Places the balls one after the other, the largest first, each anywhere that is free. Returns fewer if it finds no
/// room.
std::vector<Ball> draw_cloud(int dim, const CloudRecipe& recipe);

}  // namespace shockmix
