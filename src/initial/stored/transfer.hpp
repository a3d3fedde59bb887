// Carries a stored flow to other cells. Within each stored cell the conserved quantities vary linearly about their
// mean, so any new cells together hold just what the old ones held. One factor limits all the slopes along an axis,
// which keeps each state a combination of its neighbours: an interface keeps its pressure and velocity.
#pragma once

#include "initial/stored/stored_cells.hpp"
#include "thermo/conserved.hpp"

namespace shockmix {

/// Keep the cells alive beside it.
class Transfer {
 public:
  explicit Transfer(const StoredCells& cells) : cells_(cells), dim_(cells.mesh().dim()) {}

  /// Returns the mean over a box, or the state at a point. A box is cut to the file's extent, and one that lies beyond
  /// it takes the nearest cells. Throws std::runtime_error if a cell there holds no state.
  ConservativeMean mean(Bounds box) const;

 private:
  using Slopes = Vec<Conserved, 3>;
  struct Neighbour {
    CellAddress address;
    Primitive state;
    double distance;  ///< from the cell's place to its own, with its sign
  };

  std::optional<Neighbour> neighbour(const CellAddress& address, int axis, int side) const;
  double reach(const CellAddress& address, int axis, int side) const;
  const Slopes& slopes(const CellAddress& address) const;
  Slopes limited_slopes(const CellAddress& address) const;

  const StoredCells& cells_;
  int dim_;
  mutable std::unordered_map<CellAddress, Slopes, CellAddress::Hash> known_;
  mutable Vec<std::vector<StoredAxis::Part>, 3> parts_;
};

}  // namespace shockmix
