// Where a block meets blocks of another level, the stepping kernels leave a record of each face, as the coarse cell
// sees it. amr/reflux.hpp then makes the two sides agree.
#pragma once

#include "shockmix/kernels/kernel_args.hpp"

namespace shockmix {

/// Returns the number of the record of the face beside a cell of a block.
SHOCKMIX_INLINE Index flux_record(const Block& block, int axis, int side, const Int3& cell) {
  return block.first_record[axis][side] + (axis == 0 ? cell[1] : cell[0]) +
         Index(block.cells.count[axis == 0 ? 1 : 0]) * (axis == 2 ? cell[1] : cell[2]);
}

/// A face has the place of the cell above it, counted from the tile's first cell. The lanes run along x.
template <class Model> class FluxRecorder {
  using V = typename Model::Value;
  using State = typename Model::State;

 public:
  SHOCKMIX_INLINE FluxRecorder(const KernelArgs<ScalarOf<V>>& args, const Block& block, const Tile& tile)
      : args_(args), block_(block), tile_(tile) {}

  /// Returns whether the lanes may hold a face between two levels.
  SHOCKMIX_INLINE bool meets(int axis, const Int3& face, int lanes = width_of<V>) const {
    if (!SHOCKMIX_UNLIKELY(args_.records.pitch > 0)) return false;
    const int place = component(tile_.cells.first + face, axis), span = axis == 0 ? lanes : 1;
    const auto holds = [&](int side) {
      return block_.first_record[axis][side] >= 0 && unsigned(side * block_.cells.count[axis] - place) < unsigned(span);
    };
    return holds(0) || holds(1);
  }

  /// Records what the faces take from the cells below and above them, in the frame of `axis`, or adds that to the
  /// records. For a flux both are that flux, and `u` is its velocity.
  SHOCKMIX_COLD void put(int axis, Int3 face, State below, State above, V u = V(0), bool adds = false) const {
    const Index pitch = args_.records.pitch;
    SHOCKMIX_NO_UNROLL
    for (int lane = 0; lane < width_of<V>; ++lane, ++face[0]) {
      const int place = component(tile_.cells.first + face, axis), side = place == 0 ? 0 : 1;
      if ((side == 1 && place != block_.cells.count[axis]) || block_.first_record[axis][side] < 0) continue;
      const Int3 cell = make_vec<3>([&](int d) { return face[d] - (d == axis ? side : 0); });
      bool own = true;
      for (int d = 0; d < 3; ++d) own = own && cell[d] >= 0 && cell[d] < tile_.cells.count[d];
      if (!own) continue;
      const bool takes_above = block_.is_finer[axis][side] == (side == 1);
      ScalarOf<V>* record = &args_.records.numbers[flux_record(block_, axis, side, tile_.cells.first + cell)];
      for (int k = 0; k < Model::n_vars; ++k) {
        ScalarOf<V>& entry = record[pitch * (1 + args_.variables(k))];
        entry = (adds ? entry : 0) + Memory<V>::lane(takes_above ? V(above[k]) : V(below[k]), lane);
      }
      record[0] = Memory<V>::lane(u, lane);
    }
  }

 private:
  const KernelArgs<ScalarOf<V>>& args_;
  const Block& block_;
  const Tile& tile_;
};

/// Records the low or the high face of one cell, if it lies between two levels.
template <class Model, class Real, class State>
SHOCKMIX_INLINE void record_face_of_cell(const KernelArgs<Real>& args, int block, const Int3& cell, int axis, int side,
                                         const State& below, const State& above, Real u = 0) {
  if (args.records.pitch == 0) return;
  const Tile tile{block, {cell, {1, 1, 1}}};
  const Int3 face = make_vec<3>([&](int d) { return d == axis ? side : 0; });
  FluxRecorder<Model>(args, args.blocks[block], tile).put(axis, face, below, above, u);
}

}  // namespace shockmix
