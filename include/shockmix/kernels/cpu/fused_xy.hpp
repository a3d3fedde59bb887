// The sweeps along x and y, one after the other on each tile. The state between them stays in a buffer that fits a
// core's cache, so the field crosses main memory once for both. The x sweep also covers the two rows on either side
// of the tile; those come out with the bits that their own tile gives them.
#pragma once

#include <omp.h>

#include "shockmix/kernels/sweep.hpp"

namespace shockmix {

template <class RowSweep, class ColumnSweep, class Real> class FusedSweeps {
 public:
  /// Each row of a tile is whole chunks of the march along it. Single precision takes no larger tiles, as fewer of
  /// them would hold only one material.
  static TileShape tile_shape(int n_vars) {
    const int width = round_up(256, int(March::chunk)) + March::first;
    return {{width, max(buffer_bytes / int(width * n_vars * sizeof(double)) - 2 * ghosts, 16), 1}, 1};
  }

  /// A block of the size of a tile for each thread.
  static Field<Real> make_buffer(int n_vars) {
    return {"shockmix::between_sweeps",
            Layout(2, tile_shape(n_vars).extent, omp_get_max_threads(), n_vars, sizeof(Real))};
  }

  using March = typename RowSweep::March;

  /// `pass` is that of the sweep along y, but from the state before both.
  template <class Model> FusedSweeps(const Model& model, const KernelArgs<Real>& pass)
      : pass_(pass), rows_(model, into_buffer(pass)), columns_(model, out_of_buffer(pass)) {}

  const KernelArgs<Real>& pass() const { return pass_; }
  static const char* label() { return "shockmix::sweep_xy"; }

  void operator()(const Team& team) const {
    const typename DefaultLanes<Real>::Scope scope;
    const Tile tile = pass_.tiles(team), taller = {tile.block, tile.cells.grown({0, ghosts, 0})};
    const auto buffer = [&](int row) {
      return pass_.buffer.at(pass_.buffer.layout.offset(omp_get_thread_num(), {0, row, 0}));
    };
    rows_.march_through(team, taller, pass_.from.at(taller), buffer(-ghosts));
    columns_.march_through(team, tile, buffer(0), pass_.to.at(tile));
  }

 private:
  static constexpr int buffer_bytes = 640 * 1024;

  static KernelArgs<Real> into_buffer(KernelArgs<Real> pass) {
    pass.to = pass.buffer;
    pass.to_is_cached = true;
    pass.axis = 0;
    pass.geometry = Geometry::cartesian;
    return pass;
  }
  static KernelArgs<Real> out_of_buffer(KernelArgs<Real> pass) {
    pass.from = pass.buffer;
    pass.from_is_cached = true;
    return pass;
  }

  KernelArgs<Real> pass_;
  RowSweep rows_;
  ColumnSweep columns_;
};

}  // namespace shockmix
