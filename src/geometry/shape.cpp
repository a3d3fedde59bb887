#include "geometry/shape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "support/error.hpp"

namespace shockmix {
namespace {

/// A face that is this close to a cell's, relative to the cell, is the same face but for round-off.
constexpr double flush = 1e-9;

double norm(const Point& x) { return std::sqrt(dot(x, x)); }

class Box : public Shape {
 public:
  Box(int dim, const Bounds& box) : Shape(dim), box_(box) {}

  double level(const Point& x) const override { return nearest_face(x).depth; }

  Cover cover(const Bounds& box) const override {
    Cover result = Cover::all;
    for (int axis = 0; axis < dim(); ++axis) {
      const double slack = flush * box.size()[axis];
      if (box_.upper[axis] <= box.lower[axis] + slack || box_.lower[axis] >= box.upper[axis] - slack)
        return Cover::none;
      if (flat_face(box, axis)) result = Cover::part;
    }
    return result;
  }

  std::optional<double> flat_face(const Bounds& box, int axis) const override {
    const double slack = flush * box.size()[axis];
    for (const double face : {box_.lower[axis], box_.upper[axis]}) {
      if (face > box.lower[axis] + slack && face < box.upper[axis] - slack) return face;
    }
    return {};
  }

  Bounds bounds() const override { return box_; }

  Foot foot(const Point& x, double /*length*/) const override {
    const Face face = nearest_face(x);
    return {fma(face.depth, face.normal, x), face.normal};
  }

 private:
  struct Face {
    double depth = infinity;
    Point normal{};
  };

  Face nearest_face(const Point& x) const {
    Face nearest;
    for (int axis = 0; axis < dim(); ++axis) {
      for (const double side : {-1.0, 1.0}) {
        const double depth = side < 0 ? x[axis] - box_.lower[axis] : box_.upper[axis] - x[axis];
        if (depth >= nearest.depth) continue;
        nearest = {depth, {}};
        nearest.normal[axis] = side;
      }
    }
    return nearest;
  }

  Bounds box_;
};

class Ellipsoid : public Shape {
 public:
  Ellipsoid(int dim, const Point& center, const Point& radii)
      : Shape(dim), center_(center), least_(*std::min_element(radii.at, radii.at + dim)) {
    for (int axis = 0; axis < dim; ++axis) squeeze_[axis] = least_ / radii[axis];
  }

  double level(const Point& x) const override {
    return least_ - norm(make_vec<3>([&](int axis) { return (x[axis] - center_[axis]) * squeeze_[axis]; }));
  }

  std::optional<Point> center() const override { return center_; }
  Bounds bounds() const override {
    const Point radii = make_vec<3>([&](int axis) { return axis < dim() ? least_ / squeeze_[axis] : 0; });
    return {center_ - radii, center_ + radii};
  }
  double least_radius() const override { return least_; }

 private:
  Point center_, squeeze_{};
  double least_;
};

class HalfSpace : public Shape {
 public:
  HalfSpace(int dim, const Point& point, const Point& normal)
      : Shape(dim), point_(point), inward_((1 / norm(normal)) * normal) {}

  double level(const Point& x) const override { return dot(x - point_, inward_); }
  Foot foot(const Point& x, double /*length*/) const override { return {fma(-level(x), inward_, x), -inward_}; }

 private:
  Point point_, inward_;
};

class ImplicitShape : public Shape {
 public:
  ImplicitShape(int dim, Formula formula, std::string where)
      : Shape(dim), formula_(std::move(formula)), where_(std::move(where)) {}

  double level(const Point& x) const override {
    const double value = formula_(x);
    if (std::isnan(value))
      throw InputError(fmt::format("{}: the formula has no value at {}", where_, position_text(x, dim())));
    return clamp(value, -1e150, 1e150);
  }

  bool is_sampled() const override { return true; }

  /// Only the centre and the corners are tried: a feature that slips between them is not resolved by the grid either.
  Cover cover(const Bounds& box) const override {
    const bool inside = level(box.center()) > 0;
    for (unsigned corner = 0; corner < 1U << unsigned(dim()); ++corner) {
      const auto x = make_vec<3>([&](int axis) {
        return box.center()[axis] + ((corner >> unsigned(axis) & 1U) != 0 ? 1 : -1) * (0.5 - flush) * box.size()[axis];
      });
      if ((level(x) > 0) != inside) return Cover::part;
    }
    return inside ? Cover::all : Cover::none;
  }

 private:
  Formula formula_;
  std::string where_;
};

/// Returns the volume of the part of the unit cube in which sum(slopes[k] t[k]) < height, by inclusion and exclusion
/// over its corners.
double volume_below(const std::vector<double>& slopes, double height) {
  double sum = 0;
  for (unsigned corner = 0; corner < 1U << slopes.size(); ++corner) {
    double reach = height, term = 1;
    for (std::size_t k = 0; k < slopes.size(); ++k) {
      if ((corner >> k & 1U) == 0) continue;
      reach -= slopes[k];
      term = -term;
    }
    for (std::size_t k = 0; k < slopes.size(); ++k) term *= max(reach, 0.0) / (slopes[k] * double(k + 1));
    sum += term;
  }
  return sum;
}

}  // namespace

Cover Shape::cover(const Bounds& box) const {
  const double middle = level(box.center());
  if (4 * middle * middle < dot(box.size(), box.size())) return Cover::part;
  return middle > 0 ? Cover::all : Cover::none;
}

Point Shape::rise(const Point& x, const Point& size) const {
  Point change{};
  for (int axis = 0; axis < dim_; ++axis) {
    Point step{};
    step[axis] = size[axis] / 2;
    change[axis] = level(x + step) - level(x - step);
  }
  return change;
}

double Shape::covered_fraction(const Bounds& box) const {
  const double middle = level(box.center());
  const Point change = rise(box.center(), box.size());
  std::vector<double> slopes;
  double span = 0;
  for (int axis = 0; axis < dim_; ++axis) {
    if (!(std::abs(change[axis]) > 1e-4 * norm(change))) continue;  // So small a slope would only cost digits.
    slopes.push_back(std::abs(change[axis]));
    span += slopes.back();
  }
  const double smaller = std::abs(middle) < span / 2 ? volume_below(slopes, span / 2 - std::abs(middle)) : 0;
  return middle > 0 ? 1 - smaller : smaller;
}

Shape::Foot Shape::foot(const Point& x, double length) const {
  Foot foot{x, {}};
  const double step = 1e-3 * length;
  for (int iteration = 0; iteration < 30; ++iteration) {
    const Point change = rise(foot.point, filled<3>(step));
    if (!(norm(change) > 0)) break;
    const double distance = level(foot.point) * step / norm(change);
    foot.normal = (-1 / norm(change)) * change;
    foot.point = fma(distance, foot.normal, foot.point);
    if (std::abs(distance) < 1e-9 * length) break;
  }
  return foot;
}

ShapePtr make_box(int dim, const Bounds& box) { return std::make_shared<Box>(dim, box); }

ShapePtr make_ellipsoid(int dim, const Point& center, const Point& radii) {
  if (dim == 1) return make_box(dim, {center - radii, center + radii});
  return std::make_shared<Ellipsoid>(dim, center, radii);
}

ShapePtr make_half_space(int dim, const Point& point, const Point& normal) {
  for (int axis = 0; axis < dim; ++axis) {
    if (std::abs(normal[axis]) != norm(normal)) continue;
    Bounds box{filled<3>(-infinity), filled<3>(infinity)};  // A box's faces cut cells exactly.
    (normal[axis] > 0 ? box.lower : box.upper)[axis] = point[axis];
    return make_box(dim, box);
  }
  return std::make_shared<HalfSpace>(dim, point, normal);
}

ShapePtr make_implicit_shape(int dim, const Formula& level, const std::string& where) {
  return std::make_shared<ImplicitShape>(dim, level, where);
}

}  // namespace shockmix
