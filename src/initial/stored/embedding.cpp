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

/// Returns the part of a box, or of a point, that lies within another box.
double part_within(const Bounds& box, const Bounds& extent) {
  double part = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const double length = box.size()[axis];
    const double shared = min(box.upper[axis], extent.upper[axis]) - max(box.lower[axis], extent.lower[axis]);
    part *= length > 0 ? max(shared, 0.0) / length : shared >= 0 ? 1 : 0;
  }
  return part;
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

Primitive Embedding::turned(Primitive state, const Point& x) const {
  const Point u = state.velocity, ray = own(x);
  const double r = is_round() ? image({x, x}).lower[radius_] : 0;
  state.velocity = make_vec<3>([&](int axis) {
    const int from = file_axis_[axis];
    return from < 0 ? 0 : from != radius_ ? u[from] : r > 0 ? u[from] * ray[axis] / r : 0;
  });
  return state;
}

void Embedding::add_pieces(const Source& source, const Bounds& box, int halvings, ConservativeMean& mean) const {
  const Point size = box.size();
  int widest = -1, round_axes = 0;
  for (int axis = 0; axis < grid_.dim; ++axis) {
    if (file_axis_[axis] != radius_) continue;
    ++round_axes;
    if (widest < 0 || size[axis] > size[widest]) widest = axis;
  }
  const double radius = max(image(box).lower[radius_], 4 * source.resolution);
  if (halvings < round_axes || size[widest] * (round_axes == 2 ? pieces_in_circle : pieces_in_sphere) > radius) {
    Bounds low = box, high = box;
    low.upper[widest] = high.lower[widest] = box.center()[widest];
    for (const Bounds& half : {low, high}) add_pieces(source, half, halvings + 1, mean);
    return;
  }
  const Bounds shell = shell_like(box);
  if (const double part = part_within(shell, source.extent); part > 0)
    mean.add(part * volume_of(grid_, box), turned(source.transfer.mean(shell).result(), box.center()));
}

/// A box is first tried as a whole, since most lie in the fluid at rest round a blast.
double Embedding::add(const Source& source, const Bounds& box, ConservativeMean& mean) const {
  const bool is_point = box.size()[0] == 0;
  const Bounds there = image(box);
  const double volume = is_point ? 1 : volume_of(grid_, box), part = part_within(there, source.extent);
  if (part == 0) return volume;
  const ConservativeMean whole = source.transfer.mean(there);
  const Primitive state = whole.result();
  if (is_point || !is_round() || (part == 1 && whole.is_uniform() && state.velocity[radius_] == 0))
    mean.add(part * volume, turned(state, box.center()));
  else add_pieces(source, box, 0, mean);
  return volume;
}

}  // namespace shockmix
