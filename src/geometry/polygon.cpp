#include "geometry/polygon.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "support/text.hpp"

namespace shockmix {
namespace {

struct Segment2D {
  Point from, to;

  /// This is positive for a point on the left.
  double side(const Point& x) const {
    return (to[0] - from[0]) * (x[1] - from[1]) - (to[1] - from[1]) * (x[0] - from[0]);
  }

  double squared_distance(const Point& x) const {
    const Point along = to - from,
                away = fma(-clamp(dot(x - from, along) / dot(along, along), 0.0, 1.0), along, x - from);
    return away[0] * away[0] + away[1] * away[1];
  }

  bool holds(const Point& x) const { return side(x) == 0 && dot(x - from, x - to) <= 0; }
  bool parts(const Segment2D& other) const { return side(other.from) * side(other.to) < 0; }
  std::string text() const { return fmt::format("from {} to {}", vector_text(from, 2), vector_text(to, 2)); }
};

class Polygon : public Shape {
 public:
  explicit Polygon(std::vector<Segment2D> edges) : Shape(2), edges_(std::move(edges)) {
    for (const Segment2D& edge : edges_) {
      for (int axis = 0; axis < 2; ++axis) {
        bounds_.lower[axis] = min(bounds_.lower[axis], edge.from[axis]);
        bounds_.upper[axis] = max(bounds_.upper[axis], edge.from[axis]);
      }
    }
  }

  /// This is the distance from the outline. A point is inside if a ray from it crosses that an odd number of times.
  double level(const Point& x) const override {
    double least = infinity;
    bool is_inside = false;
    for (const Segment2D& edge : edges_) {
      least = min(least, edge.squared_distance(x));
      const bool rises = edge.to[1] > x[1];
      if ((edge.from[1] > x[1]) != rises && (edge.side(x) > 0) == rises) is_inside = !is_inside;
    }
    return is_inside ? std::sqrt(least) : -std::sqrt(least);
  }

  Bounds bounds() const override { return bounds_; }
  double least_radius() const override { return min(width(0), width(1)) / 4; }

 private:
  std::vector<Segment2D> edges_;
  Bounds bounds_{{infinity, infinity, 0}, {-infinity, -infinity, 0}};
};

}  // namespace

ShapePtr make_polygon(const std::vector<Point>& corners) {
  std::vector<Segment2D> edges;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    const Point &from = corners[k], &to = corners[(k + 1) % corners.size()];
    if (dot(to - from, to - from) > 0) edges.push_back({from, to});
  }
  if (edges.size() < 3) throw std::invalid_argument("a polygon needs three different corners");
  for (std::size_t k = 0; k < edges.size(); ++k) {
    for (std::size_t n = 0; n < edges.size(); ++n) {
      // Each corner ends one edge and starts the next, and may lie on no other.
      const bool is_own_corner = n == k || n == (k + 1) % edges.size();
      if ((!is_own_corner && edges[k].holds(edges[n].from)) || (edges[k].parts(edges[n]) && edges[n].parts(edges[k]))) {
        throw std::invalid_argument(fmt::format("the polygon crosses or touches itself: the edge {} meets that {}",
                                                edges[k].text(), edges[n].text()));
      }
    }
  }
  return std::make_shared<Polygon>(std::move(edges));
}

}  // namespace shockmix
