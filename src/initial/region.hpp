// A region is one entry of a case's `initial` list, or one ball of a cloud in that.
#pragma once

#include <variant>

#include "geometry/shape.hpp"
#include "shockmix/models/materials.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace shockmix {

/// Fills a region with one material, in the state that two of its density, pressure, temperature and internal energy
/// per mass give. A Tait liquid needs only one of the first two.
struct MaterialFill {
  int material = 0;
  std::optional<Formula> density, pressure;
  Vec<Formula, 3> velocity;
  std::optional<Formula> temperature{}, energy{};

  bool is_uniform() const;
  /// Throws std::invalid_argument with the cause if the material cannot have the state.
  Primitive state(const Materials& materials, const Point& x) const { return evaluate(materials, x.at); }
  /// Does the same, given a value for each variable that the formulas were read with.
  Primitive evaluate(const Materials& materials, const double* variables) const;
  /// Returns those two, unchecked. Either is NaN if it is not given and does not follow from the others.
  Vec<double, 2> density_and_pressure(const Materials& materials, const double* variables) const;
  /// Returns the same fill at another pressure, which the density follows if it is not given, or is a Tait liquid's.
  MaterialFill at_pressure(const Materials& materials, double p) const;
};

/// Fills a region with the state behind a shock that runs out of its shape, into whatever was painted before.
struct ShockFill {
  std::optional<double> mach, pressure;
  double decay = infinity;
  bool is_plane = false;  ///< The front is normal to an axis.
};

/// Supplies the state that a file holds. Only part_in() throws if the file cannot be used.
class StateSource {
 public:
  virtual ~StateSource() = default;
  virtual const Path& path() const = 0;

  struct Part {
    Primitive state;
    double covered;  ///< how much of the box the file reaches
  };
  /// Returns the conservative mean over a box, which may be a point. Throws std::invalid_argument with the cause.
  virtual Part part_in(const Materials& materials, const Bounds& box) const = 0;

  /// Says whether a part may be covered less than wholly.
  virtual bool may_leave_gaps() const = 0;

  /// Returns the density of a material where it is purest, or 0 if that is not known.
  virtual double typical_density(int material) const = 0;
  /// Returns the width of the file's cells, or 0.
  virtual double resolution() const = 0;
  /// Returns the point about which the file is placed.
  virtual std::optional<Point> center() const = 0;
  /// Says what the file holds in vain, and what it lacks.
  virtual Words warnings(const Materials& materials, bool needs_each_mass) const = 0;
};
using SourceFill = std::shared_ptr<const StateSource>;

struct Region {
  std::string where;  ///< Messages name the region by this place in the case file.
  ShapePtr shape;     ///< A region without a shape covers the whole grid.
  Formula share = 1;
  std::variant<MaterialFill, ShockFill, SourceFill> fill;
  bool hydrostatic = false;  ///< If so, the fill is a material, and the weight above it sets its pressure.
  std::size_t entry = 0;     ///< This is its place in the case's list. The balls of a cloud share one.

  const StateSource* source() const {
    return std::holds_alternative<SourceFill>(fill) ? std::get<SourceFill>(fill).get() : nullptr;
  }
  /// Says whether the region hides all that lies below it, within its shape.
  bool is_opaque() const { return share.is_constant() && share() == 1 && !(source() && source()->may_leave_gaps()); }
};

}  // namespace shockmix
