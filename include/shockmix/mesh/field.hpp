// A field holds some variables for every cell of a pack of blocks.
#pragma once

#include "shockmix/mesh/tiles.hpp"

namespace shockmix {

template <class Real> struct Field {
  Layout layout;
  Span<Real> data;
  bool is_cached = false;  ///< it is so small that a CPU keeps it in its cache

  SHOCKMIX_INLINE Real* at(int block, const Int3& cell) const { return &data[layout.offset(block, cell)]; }
  SHOCKMIX_INLINE Real* at(const Tile& tile) const { return at(tile.block, tile.cells.first); }
};

/// This lets a kernel run a model that has fewer entries in some list than the field has. The first two go to `head`,
/// and the others move up by `shift`.
struct IndexMap {
  Vec<int, 2> head = {0, 1};
  int shift = 0;

  SHOCKMIX_INLINE int operator()(int k) const { return k == 0 ? head[0] : k == 1 ? head[1] : k + shift; }
};

/// A kernel for one material may run on a field of two, which has two variables more: the other's mass, which is zero,
/// and the first one's volume fraction. This says where they are, from a cell's first variable.
template <class Real> struct AbsentMaterial {
  Index mass = 0, fraction = 0;  ///< both are zero if the field has only one material
  Real first_fraction = 0;

  /// Returns zero only if the material is absent. With no branch in it, a GPU waits for both loads at once.
  template <class V> SHOCKMIX_INLINE V trace(const Real* cell) const {
    return abs(Memory<V>::load(cell + mass)) + abs(Memory<V>::load(cell + fraction) - V(first_fraction));
  }
  template <class V> SHOCKMIX_INLINE void store(Real* cell) const {
    if (fraction == 0) return;
    Memory<V>::store(cell + mass, V(0));
    Memory<V>::store(cell + fraction, V(first_fraction));
  }
  template <class Lanes> SHOCKMIX_INLINE void prefetch(const Real* cell) const {
    Lanes::prefetch(cell + mass);
    Lanes::prefetch(cell + fraction);
  }
};

/// A frame loads and stores states with the momentum along one axis first, so that the physics never sees a direction.
template <class Model> class Frame {
  using V = typename Model::Value;
  using State = typename Model::State;

 public:
  SHOCKMIX_INLINE Frame(Index variable_stride, int axis, const IndexMap& variables = {}) {
    for (int k = 0; k < Model::n_vars; ++k) {
      const int d = k - Model::momentum, variable = d >= 0 && d < Model::dim ? Model::momentum + rotated(d, axis) : k;
      offset_[k] = variables(variable) * variable_stride;
    }
  }

  /// Returns the grid's axis for component d in the frame of `axis`, and the other way round.
  SHOCKMIX_INLINE static int rotated(int d, int axis) { return d == 0 ? axis : d == axis ? 0 : d; }

  SHOCKMIX_INLINE State load(const ScalarOf<V>* cell) const {
    return make_vec<Model::n_vars>([&](int k) { return Memory<V>::load(cell + offset_[k]); });
  }
  SHOCKMIX_INLINE void store(ScalarOf<V>* cell, const State& q) const {
    SHOCKMIX_UNROLL
    for (int k = 0; k < Model::n_vars; ++k) Memory<V>::store(cell + offset_[k], q[k]);
  }
  /// A CPU does not see by itself that so many short streams go on, and a GPU has too few warps to hide the wait.
  template <class Lanes> SHOCKMIX_INLINE void prefetch(const ScalarOf<V>* cell) const {
    SHOCKMIX_UNROLL
    for (int k = 0; k < Model::n_vars; ++k) Lanes::prefetch(cell + offset_[k]);
  }

 private:
  Vec<Index, Model::n_vars> offset_;
};

}  // namespace shockmix
