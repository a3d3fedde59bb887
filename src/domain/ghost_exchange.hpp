// Fills boxes of cells from whichever blocks, levels and ranks hold them: the ghost cells before a pass, and the new
// blocks of a regrid. A cell's value depends only on its level and its place, so neither on the block that asks for
// it nor on the ranks. The plan is made once on the host; running it takes a few kernels and one round of messages.
#pragma once

#include <optional>

#include "domain/box_copy.hpp"
#include "domain/cell_kernels.hpp"
#include "domain/mesh.hpp"
#include "domain/message_buffer.hpp"

namespace shockmix {

/// What a field holds.
template <class Real> struct Contents {
  const CellKernels<Real>* kernels;  ///< null for marks, which have no slopes and no inflow
  int momentum;                      ///< the first variable that a wall reverses
  Paint paint;                       ///< the state beyond an inflow side
};

/// Cells of some level, counted over the whole grid and beyond it, and where in the target field they go.
struct FillRequest {
  int level;
  CellBox cells;
  Tile target;
};

/// The ghost cells of each block along the axes that are set, with or without the corners between those.
std::vector<FillRequest> ghost_cells(const Mesh& mesh, const Vec<bool, 3>& axes, bool corners);

template <class Real> class GhostExchange {
 public:
  /// The source and the target have this layout, but for their count of blocks. All the ranks must make it and run it.
  GhostExchange(const Mesh& source, const Layout& layout, const Contents<Real>& contents,
                const std::vector<FillRequest>& wants);

  /// `meanwhile` is called when all but the late cells are filled.
  void run(
      const Field<Real>& from, const Field<Real>& to, const std::function<void()>& meanwhile = [] {}) const;
  /// Whether a kernel on this tile may read cells that wait for another rank.
  bool is_late(const Tile& tile) const;

 private:
  class Planner;

  Contents<Real> contents_;
  std::optional<MessageBuffer<Real>> post_;
  Kokkos::View<BoxCopy*> outgoing_, local_, incoming_;
  Vec<Kokkos::View<Prolongation*>, 2> prolongations_;  // early and late
  std::multimap<int, CellBox> late_;                   // by block
};

}  // namespace shockmix
