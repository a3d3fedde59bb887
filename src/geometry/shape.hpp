// Regions and shock fronts are made of these shapes.
#pragma once

#include <memory>
#include <optional>

#include "geometry/bounds.hpp"
#include "support/formula.hpp"

namespace shockmix {

enum class Cover { none, part, all };

class Shape {
 public:
  explicit Shape(int dim) : dim_(dim) {}
  virtual ~Shape() = default;

  /// The level is positive inside the shape.
  virtual double level(const Point& x) const = 0;
  /// The answer may be `part` for a box that the shape only comes close to. This default needs |grad level| <= 1.
  virtual Cover cover(const Bounds& box) const;
  /// Returns whether cover() only samples the box, and so cannot be trusted on more than a cell.
  virtual bool is_sampled() const { return false; }
  /// Returns the coordinate of a face of the shape that is normal to `axis` and runs through the box, if there is one.
  virtual std::optional<double> flat_face(const Bounds& /*box*/, int /*axis*/) const { return {}; }

  /// Returns the middle of a round shape.
  virtual std::optional<Point> center() const { return {}; }
  /// Returns a box that holds the shape.
  virtual Bounds bounds() const { return {filled<3>(-infinity), filled<3>(infinity)}; }
  /// Returns the shape's extent along an axis, or infinity if that is not known.
  double width(int axis) const { return bounds().size()[axis]; }
  /// Returns the least radius of curvature of a round shape, or a length of that order.
  virtual double least_radius() const { return infinity; }

  /// Returns the covered fraction of a box so small that the shape's surface is nearly flat in it.
  double covered_fraction(const Bounds& box) const;

  struct Foot {
    Point point, normal;  ///< the normal points out of the shape; it is zero where there is none
  };
  /// Returns the nearest point of the surface. `length` must be small beside the shape's features.
  virtual Foot foot(const Point& x, double length) const;

 protected:
  int dim() const { return dim_; }

 private:
  /// Returns how much the level changes across a box of this size, along each axis.
  Point rise(const Point& x, const Point& size) const;

  int dim_;
};

using ShapePtr = std::shared_ptr<const Shape>;

ShapePtr make_box(int dim, const Bounds& box);
ShapePtr make_ellipsoid(int dim, const Point& center, const Point& radii);
/// `normal` points into the region.
ShapePtr make_half_space(int dim, const Point& point, const Point& normal);
/// The shape lies where the formula is positive. `where` names it in the InputError for a point with no value.
ShapePtr make_implicit_shape(int dim, const Formula& level, const std::string& where);

}  // namespace shockmix
