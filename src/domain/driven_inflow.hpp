// A kernel works out the states beyond the sides that depend on the time, so that the host need not know the time.
#pragma once

#include "domain/buffer.hpp"
#include "domain/inflow_cells.hpp"
#include "domain/instant.hpp"
#include "domain/signals.hpp"

namespace shockmix {

class DrivenInflow {
 public:
  /// Each side that depends on the time must have programs.
  explicit DrivenInflow(const InflowCells& cells);

  /// Queues a kernel that overwrites the states of the driven ones among those cells.
  void evaluate(const Instant& t, const Point& frame_velocity, const Span<Primitive>& states) const;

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

/// These are the excess pressures that open sides send in, one for each of some inflow cells.
class SideWaves {
 public:
  SideWaves(const InflowCells& cells, const Signals& signals);

  /// Queues a kernel that works them out.
  void evaluate(const Instant& t) const;
  Span<double> values() const { return span_of(values_); }

 private:
  Buffer<SignalPoint> points_;
  Buffer<double> values_;
};

}  // namespace shockmix
