// The stages of a step leave their results on the device, and all of those reach the host in one small transfer.
#pragma once

#include <vector>

#include "ranks/ranks.hpp"
#include "shockmix/kernels/reductions.hpp"

namespace shockmix {

struct ReductionResult {
  int failed_stage = -1;        ///< the first that has met an inadmissible cell
  std::vector<double> floored;  ///< the cells that each stage has raised to the least pressure
  double max_rate = 0, max_pressure = 0;
  std::vector<double> sums;

  bool has_failed() const { return failed_stage >= 0; }
  /// Takes in the maxima and the sums of other cells.
  void add(const ReductionResult& other);
  /// Returns the result of all the ranks.
  ReductionResult over(const Ranks& ranks) const;
};

class Reductions {
 public:
  /// At most so many stages may run between two reads.
  Reductions(int sums, int stages);

  /// Makes room for this many teams.
  void reserve(int teams);
  ReductionSlot slot(int stage) const;

  /// Adds up the rows of the first `teams` teams, and starts anew with no failure and no floored cell.
  ReductionResult read(int teams = 0) const;

 private:
  int teams_ = 0, columns_, stages_;
  Kokkos::View<double*> rows_;
  Kokkos::View<double*> results_;  ///< the columns, then the word for a failure, then each stage's floored cells
  Kokkos::View<double*, Kokkos::HostSpace> host_;
};

}  // namespace shockmix
