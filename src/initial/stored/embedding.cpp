#include "initial/stored/embedding.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace shockmix {
namespace {

/// A cell is cut into pieces, each of which is taken for a part of a shell. So many lie along a radius, in a circle and
/// in a sphere, whose errors cancel better.
constexpr double pieces_in_circle = 48, pieces_in_sphere = 16;

Int3 file_axes_for(const Grid& grid, int dim, Geometry geometry, std::optional<int> axis) {
  const bool plane = geometry == Geometry::cartesian, rings = grid.geometry != Geometry::cartesian;
  if (geometry == Geometry::spherical && dim > 1) throw std::runtime_error("only a 1D file can be spherical");
  if (geometry == Geometry::spherical && grid.dim == 2 && !rings)
    throw std::runtime_error("a spherical flow needs a 3D grid, or a 2D one with grid.geometry axisymmetric");
  const bool has_choice = geometry != Geometry::spherical && (grid.dim == 3 || (plane && !rings));
  const int usual = grid.dim == 2 ? (plane || rings ? 0 : 2) : plane == (dim == 1) ? 0 : 2;
  if (axis && !has_choice) throw std::runtime_error("on this grid it can lie only one way, so it takes no `axis`");
  const int chosen = axis.value_or(usual);
  return make_vec<3>([&](int d) {
    if (d >= grid.dim) return -1;
    if (geometry == Geometry::spherical) return 0;
    if (dim == 1) return (d == chosen) == plane ? 0 : -1;
    if (!plane) return d == chosen ? 0 : 1;
    return d == chosen ? -1 : d > chosen ? d - 1 : d;
  });
}

}  // namespace

Embedding::Embedding(const Grid& grid, int file_dim, const Placement& placement)
    : grid_(grid), file_grid_(grid), center_(placement.center.value_or(Point{})) {
  const std::string dimensions = fmt::format("it is {}D, and the grid is {}D", file_dim, grid.dim);
  if (file_dim > grid.dim) throw std::runtime_error(dimensions);
  if (grid.radial_axis() >= 0 && center_[grid.radial_axis()] != 0)
    throw std::runtime_error("its `center` must lie on the grid's axis, where the radius is 0");
  file_grid_.lower = own(grid.lower);
  file_grid_.upper = own(grid.upper);
  if (file_dim == grid.dim) {
    if (placement.axis) throw std::runtime_error("it has the grid's own axes, so it takes no `axis`");
    for (int axis = 0; axis < grid.dim; ++axis) file_axis_[axis] = axis;
    return;
  }
  if (!placement.geometry)
    throw std::runtime_error(dimensions + "; say with `geometry` whether it is cartesian, axisymmetric or spherical");
  file_grid_ = {file_dim, {}, filled<3>(infinity), {}, *placement.geometry};
  file_axis_ = file_axes_for(grid, file_dim, *placement.geometry, placement.axis);
  if (std::count(file_axis_.at, file_axis_.at + 3, file_dim - 1) > 1) radius_ = file_dim - 1;
}

Bounds Embedding::image(const Bounds& box) const {
  const Point low = own(box.lower), high = own(box.upper);
  Bounds found;
  for (int axis = 0; axis < grid_.dim; ++axis) {
    const int to = file_axis_[axis];
    if (to < 0) continue;
    found.lower[to] += to == radius_ ? square(clamp(0.0, low[axis], high[axis])) : low[axis];
    found.upper[to] += to == radius_ ? square(max(-low[axis], high[axis])) : high[axis];
  }
  if (is_round()) {
    found.lower[radius_] = std::sqrt(found.lower[radius_]);
    found.upper[radius_] = std::sqrt(found.upper[radius_]);
  }
  return found;
}

/// Returns the shell that stands for a small box. Its width is the change of the radius across the box, along the axis
/// where that is largest, so that a row of boxes neither skips a radius nor counts one twice. It has the box's mean
/// square radius: with the weight r^n, that of a shell of the width h about c is c^2 + (1 + 2n) h^2/12.
Bounds Embedding::shell_like(const Bounds& box) const {
  const Point middle = own(box.center()), size = box.size();
  double r2 = 0, rise = 0, mean_square = 0, widest = 0;
  for (int axis = 0; axis < grid_.dim; ++axis) {
    if (file_axis_[axis] != radius_) continue;
    r2 += square(middle[axis]);
    rise = max(rise, std::abs(middle[axis] * size[axis]));
    mean_square += square(middle[axis]) + square(size[axis]) / (axis == grid_.radial_axis() ? 4 : 12);
    widest = max(widest, size[axis]);
  }
  const double h = r2 > 0 ? rise / std::sqrt(r2) : widest, half = h / 2;
  const double c = std::sqrt(max(mean_square - (1 + 2 * int(file_grid_.geometry)) * h * h / 12, 0.0));
  Bounds shell = image(box);
  shell.lower[radius_] = max(c - half, 0.0);
  shell.upper[radius_] = c + half;
  return shell;
}

double Embedding::add(const Transfer& transfer, const Bounds& box, const Bounds& extent, double resolution,
                      ConservativeMean& mean, int halvings) const {
  Bounds there = image(box);
  const Point size = box.size();
  std::optional<Primitive> still;
  if (is_round() && size[0] > 0) {
    int widest = -1, round_axes = 0;
    for (int axis = 0; axis < grid_.dim; ++axis) {
      if (file_axis_[axis] != radius_) continue;
      ++round_axes;
      if (widest < 0 || size[axis] > size[widest]) widest = axis;
    }
    const double allowed =
        max(there.lower[radius_], 4 * resolution) / (round_axes == 2 ? pieces_in_circle : pieces_in_sphere);
    const bool is_coarse = halvings < round_axes || size[widest] > allowed;
    // A whole cell is first tried as it is, since most lie in the fluid at rest round a blast.
    if (halvings == 0 &&
        (there.lower[radius_] >= extent.upper[radius_] || there.upper[radius_] <= extent.upper[radius_])) {
      const ConservativeMean whole = transfer.mean(there);
      if (whole.is_uniform() && whole.result().velocity[radius_] == 0) still = whole.result();
    }
    if (is_coarse && !still) {
      Bounds low = box, high = box;
      low.upper[widest] = high.lower[widest] = box.center()[widest];
      const double first = add(transfer, low, extent, resolution, mean, halvings + 1);
      return first + add(transfer, high, extent, resolution, mean, halvings + 1);
    }
    if (!still) there = shell_like(box);
  }

  const double volume = size[0] > 0 ? volume_of(grid_, box) : 1;
  double inside = volume;
  for (int axis = 0; axis < file_grid_.dim; ++axis) {
    const double length = there.size()[axis];
    const double shared = min(there.upper[axis], extent.upper[axis]) - max(there.lower[axis], extent.lower[axis]);
    inside *= length > 0 ? max(shared, 0.0) / length : shared >= 0 ? 1 : 0;
  }
  if (inside == 0) return volume;

  Primitive state = still ? *still : transfer.mean(there).result();
  const Point x = own(box.center()), u = state.velocity;
  const double r = is_round() ? image({box.center(), box.center()}).lower[radius_] : 0;
  state.velocity = make_vec<3>([&](int axis) {
    const int from = file_axis_[axis];
    return from < 0 ? 0 : from != radius_ ? u[from] : r > 0 ? u[from] * x[axis] / r : 0;
  });
  mean.add(inside, state);
  return volume;
}

}  // namespace shockmix
