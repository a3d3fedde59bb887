#include "geometry/cloud.hpp"

#include <algorithm>
#include <random>

#include "support/random.hpp"

namespace shockmix {

/// Two bins may share a number, which costs only time.
std::size_t Cloud::bin_of(const Point& x, const Int3& shift) const {
  std::size_t number = 0;
  for (int axis = 0; axis < dim_; ++axis)
    number =
        number * 1'000'003 + std::size_t(Index(clamp(std::floor(x[axis] / bin_width_), -1e15, 1e15)) + shift[axis]);
  return number;
}

std::optional<std::size_t> Cloud::try_to_add(const Ball& ball) {
  const CellBox near = CellBox().grown(along_each_axis(1, dim_));
  for (Index n = 0; n < near.size(); ++n) {
    for (auto [entry, end] = bins_.equal_range(bin_of(ball.center, near.cell(n))); entry != end; ++entry) {
      const Ball& other = balls_[entry->second];
      const Point way = other.center - ball.center;
      // Balls may touch, whatever the round-off. The sum is written out, as a fused one would depend on the machine.
      if (square(way[0]) + square(way[1]) + square(way[2]) < (1 - 1e-12) * square(ball.radius + other.radius + gap_))
        return entry->second;
    }
  }
  bins_.emplace(bin_of(ball.center, {}), balls_.size());
  balls_.push_back(ball);
  return {};
}

std::vector<Ball> draw_cloud(int dim, const CloudRecipe& recipe) {
  constexpr int most_tries = 100'000;
  std::mt19937_64 engine(recipe.seed);
  const auto between = [&](double low, double high) { return low + (high - low) * fraction_of(engine()); };
  std::vector<double> radii(recipe.count);
  for (double& radius : radii) radius = between(recipe.least_radius, recipe.largest_radius);
  std::sort(radii.rbegin(), radii.rend());

  Cloud cloud(dim, recipe.largest_radius, recipe.gap);
  const auto try_one = [&](double radius) {
    const double margin = recipe.within ? 0 : radius;
    Point center{};
    for (int axis = 0; axis < dim; ++axis) {
      if (recipe.box.size()[axis] < 2 * margin) return false;
      center[axis] = between(recipe.box.lower[axis] + margin, recipe.box.upper[axis] - margin);
    }
    if (recipe.within && !(recipe.within->level(center) > (recipe.within->is_sampled() ? 0 : radius))) return false;
    return !cloud.try_to_add({center, radius});
  };
  for (const double radius : radii) {
    int tries = 0;
    while (tries < most_tries && !try_one(radius)) ++tries;
    if (tries == most_tries) break;
  }
  return cloud.balls();
}

}  // namespace shockmix
