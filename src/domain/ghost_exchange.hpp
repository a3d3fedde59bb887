// An exchange fills boxes of cells from whichever blocks, levels and ranks hold them: the ghost cells before a kernel,
// and the new blocks of a regrid. A cell's value depends only on its level and its place, so neither on the block that
// asks for it nor on the ranks. The plan is made once on the host, and running it takes a few kernels and one round of
// messages.
#pragma once

#include <optional>

#include "domain/box_copy.hpp"
#include "domain/buffer.hpp"
#include "domain/cell_kernels.hpp"
#include "domain/driven_inflow.hpp"
#include "domain/mesh.hpp"
#include "domain/message_buffer.hpp"

namespace shockmix {

/// This says what a field holds.
template <class Real> struct Contents {
  const CellKernels<Real>* kernels = nullptr;  ///< null for all but the state; the others have no slopes and no inflow
  int momentum = 0;                            ///< the first variable that a wall reverses
  std::optional<InflowCells> inflow{};         ///< an empty list, which the exchange fills
  Span<SideFace> side_faces{};                 ///< of the open sides that have a centre
  const Signals* signals = nullptr;
  const Point* frame_velocity = nullptr;  ///< It may change between two runs of the exchange.
};

/// These cells of some level, counted over the whole grid and beyond it, go to a tile of the target field.
struct FillRequest {
  int level;
  CellBox cells;
  Tile target;
};

/// Returns so many layers of ghost cells along each axis of each block, with or without the corners between them.
std::vector<FillRequest> ghost_cells(const Mesh& mesh, const Int3& layers, bool corners);

template <class Real> class GhostExchange {
 public:
  /// The source and the target have this layout, but for their count of blocks. All the ranks must make it and run it.
  GhostExchange(const Mesh& source, const Layout& layout, const Contents<Real>& contents,
                const std::vector<FillRequest>& requests);

  /// The boundaries hold at time t. `meanwhile`, if there is one, is called when all but the late cells are filled.
  void run(const Field<Real>& from, const Field<Real>& to, const Instant& t,
           const std::function<void()>& meanwhile = {}) const;
  /// Returns whether some of these cells wait for another rank.
  bool is_late(const Tile& cells) const;

 private:
  class Planner;

  void update_inflow(const Instant& t) const;

  Contents<Real> contents_;
  std::optional<MessageBuffer<Real>> buffer_;
  Buffer<BoxCopy> outgoing_, local_, incoming_;
  Vec<Buffer<Prolongation>, 2> prolongations_;  ///< early and late
  Vec<Buffer<OpenBox>, 2> open_boxes_;          ///< early and late
  BoxView inflow_row_{};                        ///< where the inflow cells lie in the buffer
  Buffer<Primitive> inflow_states_;
  std::optional<DrivenInflow> driven_;
  std::optional<SideWaves> waves_;
  mutable Point inflow_frame_{};               ///< the frame's velocity when they were worked out
  mutable std::optional<double> inflow_time_;  ///< for which the host has last worked them out
  std::multimap<int, CellBox> late_;           ///< by block
};

}  // namespace shockmix
