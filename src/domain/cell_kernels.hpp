// What the code for blocks, levels and ranks needs of a model. That code is then compiled once for each precision.
#pragma once

#include "shockmix/kernels/amr/reflux.hpp"
#include "shockmix/kernels/amr/tag.hpp"
#include "shockmix/mesh/box_view.hpp"

namespace shockmix {

template <class Real> class CellKernels {
 public:
  virtual ~CellKernels() = default;

  /// From primitives, x running fastest, to the stored numbers at a spot in `data`.
  virtual void prim_to_cons(const Kokkos::View<Primitive*>& cells, const Int3& count, const Kokkos::View<Real*>& data,
                            const BoxView& spot) const = 0;
  /// The cells at `offsets` or, if there are none, those of `tile`.
  virtual void sample(const Field<Real>& field, const Tile& tile, const Kokkos::View<Index*>& offsets,
                      const Kokkos::View<OutputCell*>& samples) const = 0;
  virtual void prolong(const Kokkos::View<Prolongation*>& list, const Kokkos::View<Real*>& store,
                       const Field<Real>& field) const = 0;
  virtual void tag_for_refinement(const Field<Real>& field, const Tiles& blocks, const RefinementCriteria& thresholds,
                                  const Kokkos::View<RefinementTags*>& found) const = 0;
  /// The census of pass.from.
  virtual void look(const KernelArgs<Real>& pass) const = 0;
  /// As mark_troubled_cells().
  virtual Vec<Index, 2> mark_troubled(const Kokkos::View<Block*>& blocks, const Field<Real>& field,
                                      const Field<Real>& marks) const = 0;
  /// One half of Reflux.
  virtual void reflux(const KernelArgs<Real>& pass, double weight, int axis, const Kokkos::View<CoarseFineFace*>& faces,
                      const Kokkos::View<Real*>& store, bool fine_side) const = 0;
};

}  // namespace shockmix
