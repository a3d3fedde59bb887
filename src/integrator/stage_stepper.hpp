// The three-stage, third-order, strong-stability-preserving Runge-Kutta method of Shu and Osher (1988).
#pragma once

#include "domain/block_stepper.hpp"

namespace shockmix {

/// The kernels of a stage, for one model.
template <class Real> class StageKernels {
 public:
  virtual ~StageKernels() = default;
  virtual TileShape tile_shape() const = 0;
  virtual void stage(const KernelArgs<Real>& pass, const RkStage<Real>& blend) const = 0;
  /// As first_order_stage().
  virtual void redo(const KernelArgs<Real>& pass, const RkStage<Real>& blend, const Field<Real>& marks) const = 0;
};

template <class Real> class StageStepper : public BlockStepper<Real> {
 public:
  StageStepper(const Problem& problem, const StateShape& shape, std::unique_ptr<CellKernels<Real>> cells,
               std::unique_ptr<StageKernels<Real>> stages);

  Totals advance(double dt) override;

 private:
  using Base = BlockStepper<Real>;
  using Base::spares_, Base::state_, Base::counters_;

  void blocks_changed() override;
  typename Base::Halo halo() const { return {0, this->problem_.grid.dim - 1, false}; }
  const Field<Real>& target(int stage) const { return spares_[stage % 2]; }
  void run_stage(int stage, double dt, bool defer_check, const Field<Real>* marks = nullptr) const;
  void advance_with_fallback(double dt, int halvings);

  std::unique_ptr<StageKernels<Real>> stages_;
  Tiles strips_, corrected_;
};

}  // namespace shockmix
