#include "run/forecast.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace shockmix {
namespace {

std::vector<Point> lattice(const Grid& grid, double points) {
  CellBox places;
  for (int axis = 0; axis < grid.dim; ++axis)
    places.count[axis] = min(grid.cells[axis], int(std::pow(points, 1.0 / grid.dim)));
  std::vector<Point> centers;
  for (Index n = 0; n < places.size(); ++n) {
    centers.push_back(grid.center(make_vec<3>([&](int axis) {
      return int(places.cell(n)[axis] * Index(grid.cells[axis] - 1) / max(places.count[axis] - 1, 1));
    })));
  }
  return centers;
}

/// A point of the grid inside a region, even one so small that the lattice misses it.
std::optional<Point> point_inside(const Region& region, const Grid& grid, const std::vector<Point>& points) {
  if (!region.shape) return points[points.size() / 2];
  const Shape& shape = *region.shape;
  const Point deepest = *std::max_element(
      points.begin(), points.end(), [&](const Point& a, const Point& b) { return shape.level(a) < shape.level(b); });
  if (shape.level(deepest) > 0) return deepest;
  if (shape.is_sampled()) return {};
  Bounds box{grid.lower, grid.upper};
  for (int halving = 0; halving < 120; ++halving) {
    const int axis = halving % grid.dim;
    Bounds low = box, high = box;
    low.upper[axis] = high.lower[axis] = box.center()[axis];
    box = shape.level(low.center()) > shape.level(high.center()) ? low : high;
    if (shape.level(box.center()) > 0) return box.center();
  }
  return {};
}

}  // namespace

Forecast forecast(const Case& setup, double cells) {
  const Grid& grid = setup.problem.grid;
  const Medium& medium = setup.problem.medium;
  const Painter painter(grid, medium, setup.initial);
  const std::vector<Point> points = lattice(grid, min(cells, 4e6 / double(setup.initial.size())));

  Forecast result;
  double rate = 0, stiffness = 0, least_pressure = infinity;
  const auto visit = [&](const Primitive& state) {
    const double c = sound_speed(medium, state);
    double sum = 0;
    for (int axis = 0; axis < grid.dim; ++axis) {
      const double crowding = axis == grid.radial_axis() && grid.lower[axis] == 0 ? 1 + int(grid.geometry) : 1;
      const double own = crowding * (std::abs(state.velocity[axis]) + c) / grid.spacing(axis);
      sum += own;
      rate = max(setup.problem.scheme.method == Method::runge_kutta ? sum : own, rate);
    }
    stiffness = max(state.density() * c * c, stiffness);
    if (state.pressure != 0) least_pressure = min(std::abs(state.pressure), least_pressure);
  };
  for (const Point& x : points) visit(painter.state_at(x, setup.initial.size()));
  for (std::size_t k = 0; k < setup.initial.size(); ++k) {
    const Region& region = setup.initial[k];
    const std::optional<Point> x = point_inside(region, grid, points);
    if (!x) {
      result.warnings.push_back(region.where + (region.shape->is_sampled()
                                                    ? ": none of the cells that were sampled lies in this shape"
                                                    : ": the shape lies outside the grid"));
      continue;
    }
    const Primitive state = painter.state_at(*x, k + 1);
    visit(state);
    result.states.push_back({k, *x, describe(medium, state), {}});
    if (std::holds_alternative<ShockFill>(region.fill)) result.states.back().shock = painter.shock_at(k, *x);
  }

  const double noise = 10 * epsilon<float> * stiffness;
  if (setup.problem.scheme.single && noise > 1e-3 * least_pressure) {
    result.warnings.push_back(fmt::format(
        "scheme.precision: with rho c^2 up to {:.3g}, single precision leaves pressure noise of the order of {:.1g}, "
        "beside a pressure of {:.3g}; use double if that matters",
        stiffness, noise, least_pressure));
  }

  for (const Expectation& entry : setup.expect) {
    if (entry.settings.empty() && !entry.objection.empty())
      result.warnings.push_back("verify would refuse this: " + entry.objection);
  }

  const Output& output = setup.output;
  result.steps = min(std::ceil(setup.time.end * rate / setup.problem.scheme.cfl), double(setup.time.max_steps));
  result.memory_bytes = stepper_bytes(setup.problem);
  const double picture_bytes = 2e5, history_row_bytes = 250;
  result.disk_bytes =
      double(output.times.size()) *
          ((setup.problem.scheme.single ? 4 : 8) * double(output.fields.size()) * double(grid.all().size()) +
           picture_bytes * double(output.images.size())) +
      history_row_bytes * min(result.steps, 3e4) + (output.checkpoint_seconds > 0 ? result.memory_bytes / 2 : 0);
  return result;
}

}  // namespace shockmix
