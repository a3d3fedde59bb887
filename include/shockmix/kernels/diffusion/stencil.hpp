// A pass of diffusion reads the cells round each one that it writes. A face's flux is worked out by both of its cells,
// from the same numbers, so the pass conserves.
#pragma once

#include "shockmix/kernels/kernel_args.hpp"
#include "shockmix/sources/transport.hpp"

namespace shockmix {

/// A face takes this mean of its cells' coefficients. The plain mean would be wrong across layers, and would let the
/// viscosity of water act on the density of air.
template <class V> SHOCKMIX_INLINE V harmonic_mean(V x, V y) { return V(2) * (x * y) / max(x + y, V(smallest<V>)); }

/// These are what passes the low and the high face of a cell along one axis.
template <class Model> struct FacePair {
  using V = typename Model::Value;

  Vec<typename Model::State, 2> flux{filled<Model::n_vars>(V(0)), filled<Model::n_vars>(V(0))};
  Vec<V, 2> volume{V(0), V(0)};  ///< the flux of the materials' volumes together
};

/// The cells are numbered with x running fastest, and their states are in the grid's frame.
template <class Model> class Stencil {
  using V = typename Model::Value;

 public:
  static constexpr int dim = Model::dim, size = dim == 1 ? 3 : dim == 2 ? 9 : 27, middle = size / 2;

  SHOCKMIX_INLINE Stencil(const KernelArgs<ScalarOf<V>>& args, int block, const Int3& cell)
      : args_(args), block_(args.blocks[block]), cell_(cell), at_(args.from.at(block, cell)) {}

  /// Returns how far apart the numbers of two neighbours along an axis are.
  SHOCKMIX_INLINE static constexpr int step(int axis) { return axis == 0 ? 1 : axis == 1 ? 3 : 9; }
  /// Returns -1, 0 or 1 for the layer that a cell is in.
  SHOCKMIX_INLINE static constexpr int layer(int n, int axis) { return axis < dim ? n / step(axis) % 3 - 1 : 0; }
  /// No face needs the corners of a cube.
  SHOCKMIX_INLINE static constexpr bool is_read(int n) { return layer(n, 0) * layer(n, 1) * layer(n, 2) == 0; }

  SHOCKMIX_INLINE typename Model::State state(int n) const {
    const Layout& layout = args_.from.layout;
    const ScalarOf<V>* there = at_ + layout.shift({layer(n, 0), layer(n, 1), layer(n, 2)});
    return make_vec<Model::n_vars>([&](int k) { return Memory<V>::load(there + k * layout.variable_stride); });
  }

  /// These are of the cell in the middle.
  SHOCKMIX_INLINE Metric<V> metric(int axis) const {
    return args_.template metric<Model>(block_, axis).moved(cell_[axis]);
  }
  SHOCKMIX_INLINE V per_length(int axis) const { return V(block_.per_length[axis]); }

 private:
  const KernelArgs<ScalarOf<V>>& args_;
  const Block& block_;
  Int3 cell_;
  const ScalarOf<V>* at_;
};

}  // namespace shockmix
