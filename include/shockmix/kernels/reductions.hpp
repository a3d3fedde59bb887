#pragma once

#include "shockmix/mesh/span.hpp"

namespace shockmix {

/// This is where one stage of a step leaves its results on the device. Each team writes a row of partial results,
/// which are later added up in a fixed order.
struct ReductionSlot {
  /// A row has these columns. The sums are the words of the model's Integrands. With diffusion, its rate comes last.
  enum Column { max_rate, max_pressure, first_sum };
  /// This stops the steps that the host has queued beyond one that needs it.
  static constexpr double paused = -1;

  double* failed;   ///< 0, or 1 plus the number of the stage that has met an inadmissible cell, or `paused`
  double* floored;  ///< the cells that this stage has raised to the least pressure
  Span<double> rows;
  int teams;  ///< that the rows have room for
  int stage;  ///< counted since the results were last added up

  /// After a stage has failed, the later ones do nothing, so that its input survives.
  SHOCKMIX_INLINE bool is_halted() const { return *failed != 0 && *failed <= stage; }
  SHOCKMIX_INLINE void fail() const { *failed = stage + 1; }
  SHOCKMIX_INLINE void add_floored(int cells) const {
    if (cells > 0) Kokkos::atomic_add(floored, double(cells));
  }
  SHOCKMIX_INLINE void write(int team, int column, double value) const { rows[Index(column) * teams + team] = value; }
};

}  // namespace shockmix
