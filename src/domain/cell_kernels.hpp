// This is all that the code for blocks, levels and ranks needs of a model, so that code is compiled only once for each
// precision.
#pragma once

#include "shockmix/kernels/amr/tag.hpp"
#include "shockmix/kernels/cell_access.hpp"
#include "shockmix/kernels/diagnostics.hpp"
#include "shockmix/kernels/max_pressure.hpp"
#include "shockmix/kernels/open_side.hpp"
#include "shockmix/kernels/regions.hpp"
#include "shockmix/kernels/troubled.hpp"
#include "shockmix/kernels/volume_source.hpp"

namespace shockmix {

/// These are a model's constants of the same names.
struct StateShape {
  int n_vars, momentum, n_masses, n_materials, axes;
  int n_sums;  ///< the words of its integrands
  EnergyOffset energy_offset;
};

template <class Real> class CellKernels {
 public:
  virtual ~CellKernels() = default;

  virtual StateShape shape() const = 0;

  /// Turns primitives, with x running fastest, into the stored numbers of a box in `data`.
  virtual void store_primitives(const Span<Primitive>& cells, const Int3& count, const Span<Real>& data,
                                const BoxView& box) const = 0;
  virtual void sample(const Field<Real>& field, const CellChoice& cells, const Span<OutputCell>& samples,
                      bool with_heat) const = 0;
  virtual void sample_columns(const ColumnArgs<Real>& args) const = 0;
  virtual void add_up_regions(const RegionArgs<Real>& args) const = 0;
  /// Takes the diagnostics of args.from.
  virtual void diagnose(const KernelArgs<Real>& args, CourantRule rule) const = 0;
  virtual void mark_troubled(const Slots& slots, const Field<Real>& field, const Field<Real>& troubled,
                             TroubledCounts* counts, bool may_heat) const = 0;

  /// Turns ghost cells that are copies of the last cell into those of an open side.
  virtual void open_ghosts(const OpenGhostArgs<Real>& args) const = 0;
  virtual void add_volume(const SourceArgs<Real>& args) const = 0;
  virtual void raise_max_pressure(const MaxPressureArgs<Real>& args) const = 0;

  virtual void prolong(const Span<Prolongation>& list, const Span<Real>& buffer, const Field<Real>& field) const = 0;
  virtual void tag_for_refinement(const Field<Real>& field, const Tiles& blocks, const RefinementCriteria& criteria,
                                  const Span<RefinementTags>& found) const = 0;
};

}  // namespace shockmix
