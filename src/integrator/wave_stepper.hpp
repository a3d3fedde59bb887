// Godunov splitting: a sweep along each axis over the whole step, between two copies of the state.
#pragma once

#include "domain/block_stepper.hpp"
#include "integrator/quiet_map.hpp"

namespace shockmix {

/// The kernels of wave propagation, for one model and solver.
template <class Real> class WaveKernels {
 public:
  virtual ~WaveKernels() = default;
  virtual TileShape tile_shape(int axis) const = 0;
  virtual void sweep(const KernelArgs<Real>& pass) const = 0;
  /// As first_order_sweep().
  virtual void redo(const KernelArgs<Real>& pass, const Field<Real>& marks) const = 0;

  /// A kernel that takes x and y at once, given the pass along y: two fused sweeps, or an unsplit step.
  virtual bool has_planes() const = 0;
  virtual TileShape plane_tile_shape() const = 0;
  virtual void sweep_planes(const KernelArgs<Real>& pass) const = 0;
};

/// Where the kernel for planes leaves a bad cell, the step is taken again as single sweeps, which can be repaired.
template <class Real> class WaveStepper : public BlockStepper<Real> {
 public:
  WaveStepper(const Problem& problem, const StateShape& shape, std::unique_ptr<CellKernels<Real>> cells,
              std::unique_ptr<WaveKernels<Real>> waves);

  Totals advance(double dt) override;

 private:
  using Base = BlockStepper<Real>;
  using Base::mesh_, Base::problem_, Base::spares_, Base::state_, Base::counters_;

  void blocks_changed() override;
  void state_replaced() override;

  static typename Base::Halo halo(int axis, bool plane) { return {plane ? 0 : axis, axis, plane}; }
  /// From the state into the spare copy. A pass has the number of its last axis.
  void sweep(int axis, bool plane, double dt, const typename Base::Launch& redo = {}) const;
  /// From the axis `first` on. If one fails, the state is then that one's input.
  Reductions::Page sweep_all(int first, bool planes, double dt);
  void recover(const Reductions::Page& failed, double dt, int halvings);

  void compute(const std::vector<Tile>& boxes);
  void skip_quiet_cells();

  std::unique_ptr<WaveKernels<Real>> waves_;
  int last_axis_;
  /// Of a pass: what it computes, and what of that is counted only after the seams are corrected.
  struct Work {
    Tiles all, corrected;
  };
  Vec<Work, 3> along_;
  Work in_planes_;
  Tiles quiet_tiles_;
  std::optional<QuietMap> quiet_;
  std::optional<Reductions::Page> quiet_page_;
  int steps_to_plan_ = 1;
  double computed_cells_ = 0;
};

}  // namespace shockmix
