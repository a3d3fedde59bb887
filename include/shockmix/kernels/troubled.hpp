// Marks on the bad cells that a pass has left, for the kernels that repair it. They run seldom and take a cell at a
// time.
#pragma once

#include "shockmix/mesh/field.hpp"
#include "shockmix/models/materials.hpp"
#include "shockmix/parallel/launch.hpp"

namespace shockmix {

/// Numbers the cells that a pack of blocks has room for.
struct Slots {
  Layout layout;
  Kokkos::View<Block*> blocks;

  Kokkos::RangePolicy<Kokkos::IndexType<Index>> all() const {
    return {0, Index(blocks.extent(0)) * CellBox{{}, layout.capacity}.size()};
  }
  /// False for a slot that holds no live cell.
  SHOCKMIX_INLINE bool find(Index slot, Index& block, Int3& cell) const {
    const CellBox room{{}, layout.capacity};
    block = slot / room.size();
    cell = room.cell(slot % room.size());
    const Int3& live = blocks(block).cells.count;
    return cell[0] < live[0] && cell[1] < live[1] && cell[2] < live[2];
  }
};

/// Marks the bad cells of `field` with a 1. Returns how many were not marked before, and how many were.
template <class Model, class Real = typename Model::Value>
Vec<Index, 2> mark_troubled_cells(const Model& model, const Kokkos::View<Block*>& blocks, const Field<Real>& field,
                                  const Field<Real>& marks) {
  const Slots slots{field.layout, blocks};
  const Frame<Model> frame(field.layout, 0);
  const Kokkos::View<Index[2]> counts("shockmix::damage");
  launch_kernel(
      "shockmix::mark_troubled_cells", slots.all(), KOKKOS_LAMBDA(Index slot) {
        Index block = 0;
        Int3 cell{};
        if (!slots.find(slot, block, cell)) return;
        if (admissible(model.cons_to_prim(frame.load(field.at(field.layout.offset(block, cell)))))) return;
        Real& mark = *marks.at(marks.layout.offset(block, cell));
        Kokkos::atomic_add(&counts(mark == 0 ? 0 : 1), Index(1));
        mark = 1;
      });
  const auto found = Kokkos::create_mirror(counts);
  Kokkos::deep_copy(found, counts);
  return {found(0), found(1)};
}

/// Whether a cell and its neighbours are marked.
template <class Real> struct TroubledAround {
  const Real* own;
  Vec<Index, 3> stride;

  SHOCKMIX_INLINE TroubledAround(const Field<Real>& marks, Index block, const Int3& cell)
      : own(marks.at(marks.layout.offset(block, cell))), stride(marks.layout.stride) {}
  SHOCKMIX_INLINE bool operator()(int axis, int step) const { return own[step * stride[axis]] != 0; }
  SHOCKMIX_INLINE bool any(int axis) const { return (*this)(axis, -1) || (*this)(axis, 0) || (*this)(axis, 1); }
};

}  // namespace shockmix
