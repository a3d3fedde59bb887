// The sweeps treat solid cells like any others, so a kernel restores them after each step. Those that the fluid reads
// are ghost cells, and take the state of their image with its normal velocity reversed. Behind them lies the ambient
// state, at rest.
#pragma once

#include "domain/domain.hpp"
#include "geometry/image_point.hpp"

namespace shockmix {

/// This is a solid cell that a step may change.
struct SolidCell {
  Index offset;
  int first_neighbour, end_neighbour;  ///< of its image; a cell that has none takes the ambient state
  Point normal;
  double volume;
  Point outlet;            ///< the outward area that it has on outflow sides
  double density;          ///< as it was last restored
  Vec<double, 2> outflow;  ///< the mass that then left it through those in a unit of time: along x, and otherwise
};

/// This is a fluid cell round an image.
struct ImageNeighbour {
  Index offset;  ///< in the field or, if it is on another rank, in the messages
  bool is_remote;
  double weight;
};

/// All the ranks must call each method.
template <class Real> class SolidCells {
 public:
  /// A step reads cells as far as `reach` along each axis. Keep the domain alive beside this.
  SolidCells(const Domain<Real>& domain, int reach, const Primitive& ambient);

  /// Returns the cells that it reads or writes, which must all lie on the finest level.
  std::vector<CellBox> cells_in_use() const;
  void blocks_changed();

  /// Queues the kernels that restore the cells. After a `step`, they also add up the mass that the fluid has gained.
  void restore(const QueuedStep* step);
  /// Returns that mass, since the last call. Call it after a fence.
  double take_leak();

 private:
  struct Planned {
    Int3 cell;
    ImagePoint image;
  };
  SolidCell describe(const Planned& planned, Index offset) const;

  const Domain<Real>& domain_;
  std::vector<Planned> planned_;
  Buffer<Real> ambient_;
  Buffer<SolidCell> cells_;
  Buffer<ImageNeighbour> neighbours_;
  Buffer<Index> sent_;  ///< the offsets of the cells that other ranks need, in the order of the messages
  std::optional<MessageBuffer<Real>> messages_;
  Pinned<double> leaks_;  ///< one for each team
};

}  // namespace shockmix
