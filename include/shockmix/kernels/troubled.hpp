// A troubled cell is one that a stage has left inadmissible. A field of its own marks those with a 1, for the
// first-order fallback. These kernels run seldom, and take a cell at a time.
#pragma once

#include "shockmix/kernels/kernel_args.hpp"
#include "shockmix/models/materials.hpp"

namespace shockmix {

/// This numbers the cells that a pack of blocks has room for.
struct Slots {
  Int3 capacity;
  Span<Block> blocks;

  Index size() const { return blocks.size * CellBox{{}, capacity}.size(); }
  /// Returns false for a slot that holds no live cell.
  SHOCKMIX_INLINE bool find(Index slot, int& block, Int3& cell) const {
    const CellBox room{{}, capacity};
    block = int(slot / room.size());
    cell = room.cell(slot % room.size());
    const Int3& live = blocks[block].cells.count;
    return cell[0] < live[0] && cell[1] < live[1] && cell[2] < live[2];
  }
};

struct TroubledCounts {
  Index fresh = 0;   ///< cells that were not marked before
  Index stuck = 0;   ///< cells that were, so that first order has not helped them
  Index heated = 0;  ///< such cells that heat has helped
};

template <class Model, class Real = typename Model::Value> struct MarkTroubled {
  Model model;
  Slots slots;
  Field<Real> field, troubled;
  TroubledCounts* counts;
  bool may_heat;

  KOKKOS_INLINE_FUNCTION void operator()(Index slot) const {
    int block = 0;
    Int3 cell{};
    if (!slots.find(slot, block, cell)) return;
    const Frame<Model> frame(field.layout.variable_stride, 0);
    const auto found = model.cons_to_prim(frame.load(field.at(block, cell)));
    if (admissible(found)) return;
    Real& mark = *troubled.at(block, cell);
    Index* count = mark == 0 ? &counts->fresh : &counts->stuck;
    if constexpr (is_guarded<Model>) {
      if (mark != 0 && may_heat && heat(found, frame, field.at(block, cell))) count = &counts->heated;
    }
    Kokkos::atomic_add(count, Index(1));
    mark = 1;
  }

 private:
  /// As the last resort, a cell gets up to half as much energy again as it needs for a real sound speed.
  SHOCKMIX_INLINE bool heat(const typename Model::Cell& cell, const Frame<Model>& frame, Real* place) const {
    constexpr Real growth = 1.25, first_try = is_single<Real> ? 1e-8 : 1e-14;
    const Real energy = cell.q[Model::energy];
    const Real most = 10 * (abs(total_energy<Model>(cell)) + abs(cell.p * model.energy_per_pressure(cell)));
    auto q = cell.q;
    for (Real gain = first_try * most; is_positive(gain) && gain < most; gain *= growth) {
      q[Model::energy] = energy + gain;
      if (!admissible(model.cons_to_prim(q))) continue;
      q[Model::energy] = energy + growth * gain;
      frame.store(place, q);
      return true;
    }
    return false;
  }
};

/// This tells whether a cell and its neighbours are troubled.
template <class Real> struct TroubledAround {
  const Real* own;
  Vec<Index, 3> stride;

  SHOCKMIX_INLINE TroubledAround(const Field<Real>& troubled, int block, const Int3& cell)
      : own(troubled.at(block, cell)), stride(troubled.layout.stride) {}

  /// The side is 0 for the cell's low face, and 1 for its high one.
  SHOCKMIX_INLINE bool at_face(int axis, int side) const {
    return own[(side - 1) * stride[axis]] != 0 || own[side * stride[axis]] != 0;
  }
  SHOCKMIX_INLINE bool along(int axis) const { return at_face(axis, 0) || at_face(axis, 1); }
};

/// Calls kernel.redo(block, cell, troubled around it) for every cell. The ghost cells of `troubled` must be filled.
template <class Kernel, class Real> struct FirstOrderFallback {
  Kernel kernel;
  Slots slots;
  Field<Real> troubled;

  KOKKOS_INLINE_FUNCTION void operator()(Index slot) const {
    int block = 0;
    Int3 cell{};
    if (slots.find(slot, block, cell)) kernel.redo(block, cell, TroubledAround<Real>(troubled, block, cell));
  }
};

template <class Kernel, class Real>
SHOCKMIX_SETUP void launch_fallback(const char* label, const Kernel& kernel, const Field<Real>& troubled) {
  const Slots slots{troubled.layout.capacity, kernel.args.blocks};
  launch_range(label, slots.size(), FirstOrderFallback<Kernel, Real>{kernel, slots, troubled});
}

}  // namespace shockmix
