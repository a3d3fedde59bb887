// WaveKernels for one model and solver: the choice among the kernels that can make a sweep.
#pragma once

#include "integrator/wave_stepper.hpp"
#include "shockmix/kernels/first_order_sweep.hpp"
#include "shockmix/models/five_equation.hpp"
#include "variants/model_kernels.hpp"

#ifndef SHOCKMIX_IN_GPU_COMPILER
#include "shockmix/kernels/cpu/fused_xy.hpp"
#include "shockmix/kernels/cpu/pure_tiles.hpp"
#endif

namespace shockmix {

template <class Mixed, class Pure, class Lanes> class PureTileSweep;
template <class RowSweep, class ColumnSweep, class Real> class FusedSweeps;

/// `Plain` is for the volume-fraction model with the linear closure, where is_plain() holds.
template <template <class> class Riemann, class Model, bool Plain, class Lanes> class SplitKernels
    : public WaveKernels<typename Model::Value> {
 protected:
  using Real = typename Model::Value;
  using V = typename Lanes::Value;
  using LaneModel = typename Model::template With<V>;

 public:
  explicit SplitKernels(const Problem& problem) : materials_(problem.materials), model_(materials_) {
    if constexpr (may_fuse) {
      if (fuses_sweeps(problem)) buffer_ = Planes<LaneModel>::make_buffer(Model::n_vars);
    }
  }

  TileShape tile_shape(int axis) const override {
    return axis == 0 ? Rows<LaneModel>::tile_shape(0) : Columns<LaneModel>::tile_shape(axis);
  }

  void sweep(const KernelArgs<Real>& pass) const override {
    const auto reach = make_vec<3>([&](int axis) { return axis == pass.axis ? ghosts : 0; });
    if (pass.axis == 0) run<Rows>(pass, reach);
    else run<Columns>(pass, reach);
  }

  void redo(const KernelArgs<Real>& pass, const Field<Real>& marks) const override {
    first_order_sweep<Riemann>(Model(materials_), pass, marks);
  }

  bool has_planes() const override { return buffer_.data.size() > 0; }
  TileShape plane_tile_shape() const override {
    if constexpr (may_fuse) return Planes<LaneModel>::tile_shape(Model::n_vars);
    return {};
  }
  void sweep_planes(const KernelArgs<Real>& pass) const override {
    KernelArgs<Real> fused = pass;
    fused.buffer = buffer_;
    if constexpr (may_fuse) run<Planes>(fused, {ghosts, ghosts, 0});
  }

 protected:
  Materials materials_;
  LaneModel model_;

 private:
  template <class M> using Rows = Sweep<Riemann, M, Lanes, AlongRow, Plain>;
  template <class M> using Columns =
      std::conditional_t<M::axes == 1, Rows<M>, Sweep<Riemann, M, Lanes, AcrossRows, Plain>>;
  template <class M> using Planes = FusedSweeps<Rows<M>, Columns<M>, Real>;
  using OneMaterial = FiveEquation<V, Model::dim, LinearClosure<V, 1>>;
  static constexpr bool may_fuse = Lanes::on_cpu && Model::axes > 1;

  OneMaterial alone(int material) const {
    Materials own = materials_;
    own.eos[0] = own.eos[material];
    own.count = 1;
    return OneMaterial(own);
  }

  template <template <class> class Kernel>
  void run(const KernelArgs<Real>& pass, [[maybe_unused]] const Int3& reach) const {
    if constexpr (Plain && Lanes::on_cpu && Model::n_materials == 2) {
      launch(PureTileSweep<Kernel<LaneModel>, Kernel<OneMaterial>, Lanes>(
          model_, Vec<OneMaterial, 2>{alone(0), alone(1)}, pass, reach));
    } else {
      launch(Kernel<LaneModel>(model_, pass));
    }
  }

  Field<Real> buffer_;
};

template <template <class> class Riemann, class Model, bool Plain = false,
          class Lanes = DefaultLanes<typename Model::Value>>
Recipe split() {
  return recipe<WaveStepper, SplitKernels<Riemann, Model, Plain, Lanes>, Model, Lanes, false>();
}

}  // namespace shockmix
