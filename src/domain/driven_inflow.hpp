// A kernel works out the states beyond the sides that depend on the time, so that the host need not know the time.
#pragma once

#include "domain/buffer.hpp"
#include "domain/inflow_cells.hpp"
#include "shockmix/kernels/reductions.hpp"

namespace shockmix {

/// This is the time at which boundaries hold. In a step that the host has queued ahead, only the device knows it.
struct Instant {
  double known = 0;
  /// This is on the device. If it is not null, the time is a `share` of the way through its step.
  const Clock* clock = nullptr;
  double share = 0;
  bool along_x = false;   ///< as Clock::time_at() takes it
  ReductionSlot stage{};  ///< with a clock, a state that its material cannot have makes this fail
};

class DrivenInflow {
 public:
  /// Each side that depends on the time must have programs.
  explicit DrivenInflow(const InflowCells& cells);

  /// Queues a kernel that overwrites the states of the driven ones among those cells.
  void evaluate(const Instant& t, const Span<Primitive>& states) const;

  struct Side {
    int material;
    Eos eos;
    double max_density;
    Vec<int, 6> starts;  ///< of its five programs, and their end
  };
  struct Face {
    Point x;
    int side;
    Index state;
  };

 private:
  int dim_;
  Buffer<Instruction> instructions_;
  Buffer<Side> sides_;
  Buffer<Face> faces_;
};

}  // namespace shockmix
