// Finds the cells that the next few steps cannot change.
//
// Equal cells make waves that are exactly zero, and a change spreads by at most two cells a step. So a patch of cells
// may be left alone for `steps` steps if it and all the patches round it are uniform, and not one bit differs.
#pragma once

#include "device/transfer.hpp"
#include "stepper/stepper.hpp"

namespace shockmix {

class QuietMap {
 public:
  static constexpr int steps = 7, least_width = 16;

  /// For a grid in one block. `width` is the patches' along x. `momentum` is the state's first component of that.
  QuietMap(const Problem& problem, int width, int momentum);

  struct Change {
    bool any = false, newly_quiet = false;
  };
  /// The field's ghost cells must be filled.
  template <class Real> Change update(const Field<Real>& field);
  void wake_all();

  /// The quiet cells or the others, in few boxes.
  std::vector<Tile> boxes(bool quiet) const;

 private:
  Change settle(const std::vector<char>& uniform);

  Grid grid_;
  Boundaries boundaries_;
  Int3 size_;
  CellBox patches_;
  int radial_momentum_;
  std::vector<char> quiet_, uniform_;
  Kokkos::View<char*> flags_;
};

}  // namespace shockmix
