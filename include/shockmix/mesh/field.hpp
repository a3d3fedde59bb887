// Fields on a pack of blocks.
#pragma once

#include "shockmix/mesh/tiles.hpp"

namespace shockmix {

template <class Real> struct Field {
  Layout layout;
  Kokkos::View<Real*> data;

  Field() = default;
  /// Of zeros.
  Field(const char* label, const Layout& shape);

  SHOCKMIX_INLINE Real* at(Index offset) const { return &data(offset); }
  SHOCKMIX_INLINE Real* at(const Tile& tile) const { return at(layout.offset(tile.block, tile.cells.first)); }
};

/// Where a field of two materials keeps a variable of the model for the `sole` one; the same place if there is none.
SHOCKMIX_INLINE int variable_in_field(int variable, int sole) {
  return sole < 0 ? variable : variable == 0 ? sole : variable + 1;
}

/// Loads and stores states with the momentum along one axis first, so that the physics never sees a direction.
template <class Model> class Frame {
  using V = typename Model::Value;
  using State = typename Model::State;

 public:
  /// With a `sole` material, the model is of that one alone, and the field is of two.
  Frame(const Layout& layout, int axis, int sole = -1) : Frame(layout.variable_stride, axis, sole) {}
  SHOCKMIX_INLINE Frame(Index variable_stride, int axis, int sole = -1) {
    for (int k = 0; k < Model::n_vars; ++k) {
      const int d = k - Model::momentum, variable = d >= 0 && d < Model::dim ? Model::momentum + rotated(d, axis) : k;
      offset_[k] = variable_in_field(variable, sole) * variable_stride;
    }
  }

  /// The grid's axis for component d in the frame of `axis`, and the other way round.
  SHOCKMIX_INLINE static int rotated(int d, int axis) { return d == 0 ? axis : d == axis ? 0 : d; }

  SHOCKMIX_INLINE State load(const ScalarOf<V>* cell) const {
    return make_vec<Model::n_vars>([&](int k) { return Memory<V>::load(cell + offset_[k]); });
  }
  SHOCKMIX_INLINE void store(ScalarOf<V>* cell, const State& q) const {
    SHOCKMIX_UNROLL
    for (int k = 0; k < Model::n_vars; ++k) Memory<V>::store(cell + offset_[k], q[k]);
  }
  /// A CPU does not see by itself that so many short streams go on.
  template <class Lanes> SHOCKMIX_INLINE void prefetch(const ScalarOf<V>* cell) const {
    SHOCKMIX_UNROLL
    for (int k = 0; k < Model::n_vars; ++k) Lanes::prefetch(cell + offset_[k]);
  }

 private:
  Vec<Index, Model::n_vars> offset_;
};

}  // namespace shockmix
