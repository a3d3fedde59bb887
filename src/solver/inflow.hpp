#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "shockmix/core/program.hpp"
#include "shockmix/models/materials.hpp"

namespace shockmix {

/// These give a material's density, pressure and velocity, from the grid's coordinates and then the time. A Tait liquid
/// may have an empty one for either of the first two.
struct InflowPrograms {
  int material;
  Vec<std::vector<Instruction>, 5> formulas;
};

/// A signal is a number that a kernel works out from the grid's coordinates and then the time.
struct Signal {
  std::vector<Instruction> program;
  bool varies_in_space;
  std::string where;  ///< Messages name it by this place in the case file.
};

/// The state beyond an inflow side, as a case gives it.
class InflowState {
 public:
  virtual ~InflowState() = default;
  /// Returns the state at a point of the side. Throws InputError if its material cannot have that state.
  virtual Primitive at(const Materials& materials, const Point& x, double t) const = 0;
  virtual bool depends_on_time() const = 0;
  /// Returns nothing if only the host can evaluate the state.
  virtual std::optional<InflowPrograms> programs() const = 0;
};

/// These are indexed as Boundaries are. An inflow side that has none holds the initial state of the cells beside it.
using Inflows = Vec<Vec<std::shared_ptr<const InflowState>, 2>, 3>;

}  // namespace shockmix
