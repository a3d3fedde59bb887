#pragma once

#include <vector>

#include "shockmix/mesh/tiles.hpp"

namespace shockmix {

/// A step's results on the device. Each team leaves one row of partial results; the rows are added up in a fixed
/// order, and reach the host in one small transfer.
class Reductions {
 public:
  static constexpr int passes = 3, maxima = 2, tallies = 2 * passes;

  explicit Reductions(int sums);

  /// Makes room for this many teams.
  void reserve(int teams);

  /// Whether a pass before this one met a bad cell. Later passes then do nothing, so that its input survives.
  SHOCKMIX_INLINE bool halted_before(int pass) const {
    return (pass > 0 && results_(0) != 0) || (pass > 1 && results_(1) != 0);
  }
  SHOCKMIX_INLINE void flag(int pass) const { results_(pass) = 1; }
  SHOCKMIX_INLINE void add_floored(int pass, int cells) const {
    Kokkos::atomic_add(&results_(passes + pass), double(cells));
  }
  SHOCKMIX_INLINE void write(int team, int column, double value) const { rows_(Index(column) * teams_ + team) = value; }

  struct Page {
    int failed_pass;             ///< -1 if none
    Vec<Index, passes> floored;  ///< cells that each pass raised to the least pressure
    double max_rate, max_pressure;
    std::vector<double> sums;

    /// Takes in the page of other cells.
    void add(const Page& other);
  };
  /// Adds up the rows of the first `teams` teams, and clears the tallies.
  Page read(int teams) const;

 private:
  int teams_ = 0, columns_;
  Kokkos::View<double*> rows_, results_;
  Kokkos::View<double*, Kokkos::HostSpace> host_;
};

}  // namespace shockmix
