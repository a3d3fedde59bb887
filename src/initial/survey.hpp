// A survey is what the initial state says about the kind of flow that a case is. The defaults of the scheme and of the
// sides are chosen by it, and so are the warnings about a user's own choices.
#pragma once

#include "initial/region.hpp"
#include "solver/problem.hpp"

namespace shockmix {

struct Survey {
  bool gas_meets_condensed = false;  ///< there are both a gas, and a liquid or a solid
  bool has_real_mixture = false;     ///< some materials are mixed over many cells, and not only along an edge
  bool has_pure_gas = false;
  bool has_bubble = false;  ///< a gas lies in a liquid or a solid that fills most of the grid
  bool has_shock_region = false;

  /// The violence of a state is the largest rise in pressure that the case can give it, over its rho c^2. A shock of
  /// Mach 2 in air has 2.5.
  double violence = 0;
  double bulk_violence = 0;  ///< of the materials that fill a good part of the grid

  /// This is the middle of the first region that is a bubble or a charge, on the axis of an axisymmetric grid.
  std::optional<Point> center;
  /// A side is still if no stream crosses it or runs along it, and no jump in pressure meets it.
  Vec<Vec<bool, 2>, 3> is_still{};
  /// This is the time that the sound of a still side takes to cross the grid.
  Vec<Vec<double, 2>, 3> crossing_time{};
  /// This is the mean pressure along a still side.
  Vec<Vec<double, 2>, 3> side_pressure{};
};

/// Looks at a few thousand points. One whose state is not admissible is left for the painter to refuse.
/// `inflowing` are states that the sides bring in.
Survey survey(const Problem& problem, const std::vector<Region>& regions, const std::vector<Primitive>& inflowing);

}  // namespace shockmix
