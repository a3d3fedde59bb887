// One entry of a case's `initial` list.
#pragma once

#include <variant>

#include "geometry/shape.hpp"
#include "shockmix/models/materials.hpp"

namespace shockmix {

/// One material. A Tait liquid needs only one of density and pressure.
struct MaterialFill {
  int material = 0;
  std::optional<Formula> density, pressure;
  Vec<Formula, 3> velocity;

  bool is_uniform() const;
  /// Throws std::invalid_argument with the cause if the material cannot have the state.
  Primitive state(const Materials& materials, const Point& x) const;
};

/// The state behind a shock that runs out of the region's shape, into whatever was painted before.
struct ShockFill {
  std::optional<double> mach, pressure;
  double decay = infinity;
};

/// A state that comes from elsewhere, such as a file.
class StateSource {
 public:
  virtual ~StateSource() = default;
  /// Throws std::invalid_argument with the cause.
  virtual Primitive state(const Materials& materials, const Point& x) const = 0;
  /// The density of a material where it is purest; 0 if that is not known.
  virtual double typical_density(int material) const = 0;
};
using SourceFill = std::shared_ptr<const StateSource>;

struct Region {
  std::string where;  ///< in the case file, for messages
  ShapePtr shape;     ///< null for the whole grid
  Formula share = 1;
  std::variant<MaterialFill, ShockFill, SourceFill> fill;
};

}  // namespace shockmix
