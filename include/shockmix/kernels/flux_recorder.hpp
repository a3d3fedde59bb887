// A seam is a side of a block beyond which the blocks are of another level. The stepping kernels leave a record of
// each face on a seam, as the coarse cell sees it; levels/seam_correction.hpp then makes the two sides agree.
#pragma once

#include "shockmix/kernels/kernel_args.hpp"

namespace shockmix {

/// The record of the face beside a cell of a block.
SHOCKMIX_INLINE Index flux_record(const Block& block, int axis, int side, const Int3& cell) {
  return block.seam[axis][side] + (axis == 0 ? cell[1] : cell[0]) +
         Index(block.cells.count[axis == 0 ? 1 : 0]) * (axis == 2 ? cell[1] : cell[2]);
}

/// Faces have the place of the cell above them, counted in the block. Lanes run along x.
template <class Model> class FluxRecorder {
  using V = typename Model::Value;
  using State = typename Model::State;

 public:
  SHOCKMIX_INLINE FluxRecorder(const KernelArgs<ScalarOf<V>>& pass, const Block& block, const Tile& tile)
      : pass_(pass), block_(block), tile_(tile) {}

  /// Whether the lanes may hold a face on a seam. `face` counts from the tile's first cell, here and below.
  SHOCKMIX_INLINE bool meets(int axis, const Int3& face, int lanes = width_of<V>) const {
    if (!SHOCKMIX_UNLIKELY(pass_.seams.size() > 0)) return false;
    const int place = component(tile_.cells.first + face, axis), span = axis == 0 ? lanes : 1;
    const auto holds = [&](int side) {
      return block_.seam[axis][side] >= 0 && unsigned(side * block_.cells.count[axis] - place) < unsigned(span);
    };
    return holds(0) || holds(1);
  }

  /// Records what the faces take from the cells below and above them, in the frame of `axis`, or adds that to the
  /// records. For a flux both are that flux, and `u` is its velocity.
  SHOCKMIX_COLD void put(int axis, Int3 face, State below, State above, V u = V(0), bool adds = false) const {
    const Index pitch = pass_.seam_pitch;
    SHOCKMIX_NO_UNROLL
    for (int lane = 0; lane < width_of<V>; ++lane, ++face[0]) {
      const int place = component(tile_.cells.first + face, axis), side = place == 0 ? 0 : 1;
      if ((side == 1 && place != block_.cells.count[axis]) || block_.seam[axis][side] < 0) continue;
      const Int3 cell = make_vec<3>([&](int d) { return face[d] - (d == axis ? side : 0); });
      bool own = true;
      for (int d = 0; d < 3; ++d) own = own && cell[d] >= 0 && cell[d] < tile_.cells.count[d];
      if (!own) continue;
      const bool takes_above = block_.is_finer[axis][side] == (side == 1);
      ScalarOf<V>* record = &pass_.seams(flux_record(block_, axis, side, tile_.cells.first + cell));
      for (int k = 0; k < Model::n_vars; ++k) {
        ScalarOf<V>& entry = record[pitch * (1 + variable_in_field(k, pass_.sole))];
        entry = (adds ? entry : 0) + Memory<V>::lane(takes_above ? V(above[k]) : V(below[k]), lane);
      }
      record[0] = Memory<V>::lane(u, lane);
    }
  }

 private:
  const KernelArgs<ScalarOf<V>>& pass_;
  const Block& block_;
  const Tile& tile_;
};

}  // namespace shockmix
