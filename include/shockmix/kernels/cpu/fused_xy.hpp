// This kernel makes the sweeps along x and y one after the other on each tile. The state between them stays in a buffer
// that fits a core's cache, so the field crosses main memory once for both. The x sweep also covers the rows on either
// side of the tile that the y sweep reads; those come out with the bits that their own tile gives them.
#pragma once

#include <omp.h>

#include "shockmix/kernels/sweep.hpp"

namespace shockmix {

template <class RowSweep, class ColumnSweep, class Real> class FusedSweeps {
  static constexpr int radius = RowSweep::radius, buffer_bytes = 640 * 1024;

 public:
  using March = typename RowSweep::March;

  /// Each row of a tile is whole chunks of the march along it. Single precision takes no larger tiles, as fewer of
  /// them would hold only one material.
  static TileShape tile_shape(int n_vars) {
    const int width = round_up(256, int(March::chunk)) + March::first;
    return {{width, max(buffer_bytes / int(width * n_vars * sizeof(double)) - 2 * radius, 16), 1}, 1};
  }

  /// The buffer has a block of the size of a tile for each thread.
  static Layout buffer_layout(const TileShape& tiles, int n_vars) {
    return {2, tiles.extent, radius, omp_get_max_threads(), n_vars, sizeof(Real)};
  }

  /// The arguments are those of the sweep along y, but from the state before both sweeps.
  template <class Model>
  SHOCKMIX_SETUP FusedSweeps(const Model& model, const KernelArgs<Real>& args, const Field<Real>& buffer)
      : args_(args),
        buffer_{buffer.layout, buffer.data, true},
        rows_(model, into_buffer()),
        columns_(model, out_of_buffer()) {}

  const KernelArgs<Real>& args() const { return args_; }
  static const char* label() { return "shockmix::sweep_xy"; }

  void operator()(const Team& team) const {
    if (args_.reductions.is_halted()) return;
    const typename DefaultLanes<Real>::Scope scope;
    const Tile tile = args_.tiles(team), taller = {tile.block, tile.cells.grown({0, radius, 0})};
    const int thread = omp_get_thread_num();
    rows_.march_through(team, taller, args_.from.at(taller), buffer_.at(thread, {0, -radius, 0}));
    columns_.march_through(team, tile, buffer_.at(thread, {}), args_.to.at(tile));
  }

 private:
  KernelArgs<Real> into_buffer() const {
    KernelArgs<Real> args = args_;
    args.to = buffer_;
    args.axis = 0;
    args.dt = args.dt_x;
    return args;
  }
  KernelArgs<Real> out_of_buffer() const {
    KernelArgs<Real> args = args_;
    args.from = buffer_;
    return args;
  }

  KernelArgs<Real> args_;
  Field<Real> buffer_;
  RowSweep rows_;
  ColumnSweep columns_;
};

}  // namespace shockmix
