// The blocks of a grid on the device, and fields on them.
#pragma once

#include <Kokkos_Core.hpp>
#include <vector>

#include "shockmix/mesh/tiles.hpp"

namespace shockmix {

/// Where one layer of a block's ghost cells comes from: a layer of live cells in this or another block.
struct GhostSource {
  int block, layer;
  bool mirrored;  ///< beyond a wall
  Index held;     ///< at an inflow boundary, which of the held layers; else -1
};

struct Mesh {
  Grid grid;
  Cut cut;
  Kokkos::View<Block*> blocks;
  Kokkos::View<GhostSource*> ghost_sources;  ///< [block][axis][layer: two below, two above]
  Vec<Index, 3> held_layers{};

  Mesh(const Grid& whole, const Boundaries& boundaries, const Int3& block_cells);
};

template <class Real> struct Field {
  Layout layout;
  Kokkos::View<Real*> data;

  Field() = default;
  Field(const char* label, const Layout& shape);
  Field(const char* label, const Mesh& mesh, int n_vars)
      : Field(label, Layout(mesh.grid.dim, mesh.cut.block_cells, mesh.cut.count(), n_vars, sizeof(Real))) {}

  SHOCKMIX_INLINE Real* at(Index offset) const { return &data(offset); }
  SHOCKMIX_INLINE Real* at(const Tile& tile) const { return at(layout.offset(tile.block, tile.cells.first)); }
};

/// Fills ghost cells. Each axis includes the ghost cells of those before it, so filling in order fills the corners.
template <class Real> class GhostFiller {
 public:
  /// `momentum` is the variable that a wall normal to x reverses; negative for a field without one.
  GhostFiller(const Mesh& mesh, int momentum) : mesh_(mesh), momentum_(momentum) {}

  /// Keeps the cells next to inflow boundaries, to be their ghost cells from now on.
  void hold(const Field<Real>& field);
  void fill(const Field<Real>& field, int axis) const { run(field, axis, false); }

 private:
  void run(const Field<Real>& field, int axis, bool keep) const;

  Mesh mesh_;
  int momentum_;
  Vec<Kokkos::View<Real*>, 3> held_;
};

/// Each block as one box.
std::vector<Tile> whole_blocks(const Mesh& mesh);

/// Loads and stores states with the momentum along one axis first, so that the physics never sees a direction.
template <class Model> class Frame {
  using V = typename Model::Value;
  using State = typename Model::State;

 public:
  /// With a `sole` material, the model is of that one alone, and the field is of two.
  Frame(const Layout& layout, int axis, int sole = -1) {
    for (int k = 0; k < Model::n_vars; ++k) {
      const int d = k - Model::momentum, variable = d >= 0 && d < Model::dim ? Model::momentum + turned(d, axis) : k;
      offset_[k] = (sole < 0 ? variable : k == 0 ? sole : variable + 1) * layout.variable_stride;
    }
  }

  /// The grid's axis for component d in the frame of `axis`, and the other way round.
  SHOCKMIX_INLINE static int turned(int d, int axis) { return d == 0 ? axis : d == axis ? 0 : d; }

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
