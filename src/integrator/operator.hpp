#pragma once

#include <stdexcept>

#include "domain/cell_kernels.hpp"
#include "domain/footprint.hpp"
#include "shockmix/kernels/amr/reflux.hpp"

namespace shockmix {

/// An operator is one kernel over the field, such as a sweep or a Runge-Kutta stage. The Integrator fills its ghost
/// cells, cuts its tiles, refluxes after it, and calls its fallback.
template <class Real> class Operator {
 public:
  virtual ~Operator() = default;

  virtual Footprint footprint() const = 0;
  virtual TileShape tile_shape() const = 0;

  /// Writes args.to from args.from on args.tiles, and reports an inadmissible cell to args.reductions. If asked, it
  /// takes the totals too. It must do nothing if args.reductions is halted.
  virtual void apply(const KernelArgs<Real>& args) const = 0;
  /// This follows apply() with the same arguments. It updates the troubled cells and their neighbours again, in a
  /// safer way that still conserves. Without it, the Integrator halves the step.
  virtual void apply_first_order(const KernelArgs<Real>& /*args*/, const Field<Real>& /*troubled*/) const {}

  /// These are the two halves of refluxing, which read the records that apply() has left. On a refined grid they are
  /// called for each axis of the footprint.
  virtual void average_fine_fluxes(const KernelArgs<Real>& /*args*/, const CoarseFineFaces<Real>& /*faces*/) const {
    throw std::logic_error(lacks_refluxing);
  }
  virtual void correct_coarse_cells(const KernelArgs<Real>& /*args*/, const CoarseFineFaces<Real>& /*faces*/) const {
    throw std::logic_error(lacks_refluxing);
  }

  /// Says whether a cell keeps its bits if all within its footprint are equal to it. Quiet cells are skipped only if
  /// every operator of the step says so.
  virtual bool keeps_uniform_state() const { return false; }

 private:
  static constexpr const char* lacks_refluxing = "an operator that reads its neighbours must reflux on a refined grid";
};

}  // namespace shockmix
