// A region is one entry of a case's `initial` list.
#pragma once

#include <variant>

#include "geometry/shape.hpp"
#include "shockmix/models/materials.hpp"

namespace shockmix {

/// Fills a region with one material. A Tait liquid needs only one of density and pressure.
struct MaterialFill {
  int material = 0;
  std::optional<Formula> density, pressure;
  Vec<Formula, 3> velocity;

  bool is_uniform() const;
  /// Throws std::invalid_argument with the cause if the material cannot have the state.
  Primitive state(const Materials& materials, const Point& x) const { return evaluate(materials, x.at); }
  /// Does the same, given a value for each variable that the formulas were read with.
  Primitive evaluate(const Materials& materials, const double* variables) const;
  /// Returns the same fill at another pressure, which a Tait liquid's density follows.
  MaterialFill at_pressure(const Materials& materials, double p) const;
};

/// Fills a region with the state behind a shock that runs out of its shape, into whatever was painted before.
struct ShockFill {
  std::optional<double> mach, pressure;
  double decay = infinity;
};

/// Supplies a state that comes from elsewhere, such as a file.
class StateSource {
 public:
  virtual ~StateSource() = default;
  /// Throws std::invalid_argument with the cause.
  virtual Primitive state(const Materials& materials, const Point& x) const = 0;
  /// Returns the density of a material where it is purest, or 0 if that is not known.
  virtual double typical_density(int material) const = 0;
};
using SourceFill = std::shared_ptr<const StateSource>;

struct Region {
  std::string where;  ///< Messages name the region by this place in the case file.
  ShapePtr shape;     ///< A region without a shape covers the whole grid.
  Formula share = 1;
  std::variant<MaterialFill, ShockFill, SourceFill> fill;
  bool hydrostatic = false;  ///< If so, the fill is a material, and the weight above it sets its pressure.
};

}  // namespace shockmix
