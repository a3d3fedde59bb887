// These are the operators of dimensional splitting, for one model and one Riemann solver.
#pragma once

#include "domain/owned_field.hpp"
#include "shockmix/kernels/first_order_sweep.hpp"
#include "shockmix/kernels/gpu/fused_xy.hpp"
#include "shockmix/kernels/pure_tiles.hpp"
#include "shockmix/models/five_equation.hpp"
#include "variants/model_kernels.hpp"
#include "variants/real_fluids.hpp"
#include "variants/shortcuts.hpp"

#ifndef SHOCKMIX_IN_GPU_COMPILER
#include "shockmix/kernels/cpu/fused_xy.hpp"
#endif

namespace shockmix {

template <class RowSweep, class ColumnSweep, class Real> class FusedSweeps;

/// This is what single and fused sweeps have in common. Only the five-equation model with the linear closure
/// can do without all the extras.
template <template <class> class Riemann, class Model, Extras With, class Lanes, int Order> class SplitOperator
    : public RefluxedOperator<Model, Recorded::fluctuations> {
 protected:
  using Real = typename Model::Value;
  using V = typename Lanes::Value;
  using LaneModel = typename Model::template With<V>;
  using OneMaterial = FiveEquation<V, Model::dim, LinearClosure<V, 1>>;
  // These are not alias templates, which nvcc cannot pass on from a dependent base class.
  using Rows = Sweep<Riemann, LaneModel, Lanes, AlongRow, With, Order>;
  using PureRows = Sweep<Riemann, OneMaterial, Lanes, AlongRow, With, Order>;
  using Columns = std::conditional_t<Model::axes == 1, Rows, Sweep<Riemann, LaneModel, Lanes, AcrossRows, With, Order>>;
  using PureColumns =
      std::conditional_t<Model::axes == 1, PureRows, Sweep<Riemann, OneMaterial, Lanes, AcrossRows, With, Order>>;
  static_assert(check_wave_solver<Riemann<Model>, Model>());

 public:
  /// It sweeps along the axes from `first` to `last`.
  SHOCKMIX_SETUP explicit SplitOperator(const Problem& problem, int first = 0, int last = 1)
      : RefluxedOperator<Model, Recorded::fluctuations>(problem.materials),
        footprint_{first, last, sweep_radius<Order>, first < last},
        materials_(problem.materials),
        lane_model_(materials_),
        rows_(problem.launch_shape.rows),
        keeps_uniform_state_(with_skipping.covers(features_of(problem))) {}

  Footprint footprint() const override { return footprint_; }
  bool keeps_uniform_state() const override { return keeps_uniform_state_; }

 protected:
  /// Gives the tiles of a march across rows the height that the launch shape asks for.
  TileShape shaped(TileShape tiles) const {
    if (rows_ > 0) tiles.extent[tiles.flexible] = rows_;
    return tiles;
  }

  /// `Kernel` and `Pure` are one kernel on LaneModel and on OneMaterial. Each is made from its model, the arguments and
  /// `more`.
  template <class Kernel, class Pure, class... More>
  SHOCKMIX_SETUP void launch_sweep(const KernelArgs<Real>& args, const More&... more) const {
    if constexpr (With != Extras::all && Model::n_materials == 2) {
      static_assert(Lanes::on_cpu || sizeof(PureTileSweep<Kernel, Pure, Lanes>) <= most_argument_bytes,
                    "A GPU's host would wait for each launch of the main job's kernels.");
      const Footprint& reads = footprint_;
      const auto reach =
          make_vec<3>([&](int axis) { return axis >= reads.first_axis && axis <= reads.last_axis ? reads.radius : 0; });
      launch<passing>(PureTileSweep<Kernel, Pure, Lanes>(lane_model_, Vec<OneMaterial, 2>{alone(0), alone(1)}, reach,
                                                         args, more...));
    } else {
      launch<passing>(Kernel(lane_model_, args, more...));
    }
  }

 private:
  /// A curved equation of state and the extras of order 5 have calls that take the address of a member.
  static constexpr Passing passing =
      With != Extras::all || (Model::all_linear && Order == 2) ? Passing::as_argument : Passing::by_size;

  SHOCKMIX_SETUP OneMaterial alone(int material) const {
    Materials own = materials_;
    own.eos[0] = own.eos[material];
    own.count = 1;
    return OneMaterial(own);
  }

  Footprint footprint_;
  Materials materials_;
  LaneModel lane_model_;
  int rows_;
  bool keeps_uniform_state_;
};

template <template <class> class Riemann, class Model, Extras With, class Lanes, int Order = 2>
class SweepOperator final : public SplitOperator<Riemann, Model, With, Lanes, Order> {
  using Base = SplitOperator<Riemann, Model, With, Lanes, Order>;
  using Real = typename Model::Value;
  using Rows = typename Base::Rows;
  using Columns = typename Base::Columns;

 public:
  SweepOperator(const Problem& problem, int axis) : Base(problem, axis, axis), axis_(axis) {}

  SHOCKMIX_SETUP static OperatorPtr<Real> make(const Problem& problem, int axis) {
    return OperatorPtr<Real>(new SweepOperator(problem, axis));
  }

  TileShape tile_shape() const override {
    return axis_ == 0 ? Rows::tile_shape(0) : this->shaped(Columns::tile_shape(axis_));
  }

  SHOCKMIX_SETUP void apply(const KernelArgs<Real>& args) const override {
    if (axis_ == 0) this->template launch_sweep<Rows, typename Base::PureRows>(args);
    else this->template launch_sweep<Columns, typename Base::PureColumns>(args);
  }

  SHOCKMIX_SETUP void apply_first_order(const KernelArgs<Real>& args, const Field<Real>& troubled) const override {
    const Frame<Model> frame(args.from.layout.variable_stride, axis_);
    launch_fallback("shockmix::first_order_sweep", FirstOrderSweep < Riemann, Model, Order == 5 ? With : Extras::all,
                    Order > {this->model(), args, frame}, troubled);
  }

 private:
  int axis_;
};

/// A CPU fuses the sweeps along x and y through a buffer in its cache.
template <template <class> class Riemann, class Model, Extras With, class Lanes, int Order> class FusedOperator final
    : public SplitOperator<Riemann, Model, With, Lanes, Order> {
  using Base = SplitOperator<Riemann, Model, With, Lanes, Order>;
  using Real = typename Model::Value;
  using Kernel = FusedSweeps<typename Base::Rows, typename Base::Columns, Real>;
  using PureKernel = FusedSweeps<typename Base::PureRows, typename Base::PureColumns, Real>;

 public:
  using Base::Base;

  TileShape tile_shape() const override { return this->shaped(Kernel::tile_shape(Model::n_vars)); }

  SHOCKMIX_SETUP void apply(const KernelArgs<Real>& args) const override {
    const Layout layout = Kernel::buffer_layout(tile_shape(), Model::n_vars);
    if (buffer_.data.size < layout.size) buffer_ = OwnedField<Real>("shockmix::between_sweeps", layout);
    this->template launch_sweep<Kernel, PureKernel, Field<Real>>(args, buffer_);
  }

 private:
  mutable OwnedField<Real> buffer_;  // It is taken at the first launch, so that a plan takes no memory.
};

/// A GPU fuses them in registers, which have room for that only in 2D, with order 2 and with no extras.
template <template <class> class Riemann, class Model, class Lanes> class StripOperator final
    : public SplitOperator<Riemann, Model, Extras::none, Lanes, 2> {
  using Base = SplitOperator<Riemann, Model, Extras::none, Lanes, 2>;
  using Kernel = StripSweeps<Riemann, Model, Lanes>;

 public:
  using Base::Base;

  TileShape tile_shape() const override { return this->shaped(Kernel::tile_shape()); }

  SHOCKMIX_SETUP void apply(const KernelArgs<typename Model::Value>& args) const override {
    this->template launch_sweep<Kernel, StripSweeps<Riemann, typename Base::OneMaterial, Lanes>>(args);
  }
};

template <template <class> class Riemann, class Model, Extras With = Extras::all,
          class Lanes = DefaultLanes<typename Model::Value>, int Order = 2>
SHOCKMIX_SETUP SolverPlan split(const Problem& problem) {
  OperatorPtr<typename Model::Value> fused;
  if (problem.launch_shape.fused && with_fused_sweeps.covers(features_of(problem))) {
    if constexpr (Lanes::on_cpu && Model::axes > 1)
      fused.reset(new FusedOperator<Riemann, Model, With, Lanes, Order>(problem));
    else if constexpr (Model::axes == 2 && With == Extras::none && Order == 2)
      fused.reset(new StripOperator<Riemann, Model, Lanes>(problem));
  }
  auto kernels = model_kernels<Model, Lanes>(problem);
  const auto more = real_fluid_operators<typename Model::Value>(problem, kernels->shape());
  return plan_splitting(problem, std::move(kernels), SweepOperator<Riemann, Model, With, Lanes, Order>::make,
                        std::move(fused), more);
}

/// This is for the five-equation model, which has both orders.
template <template <class> class Riemann, class Model, Extras With = Extras::all>
SHOCKMIX_SETUP SolverPlan split_in_either_order(const Problem& problem) {
  return problem.scheme.order == 5 ? split<Riemann, Model, With, DefaultLanes<typename Model::Value>, 5>(problem)
                                   : split<Riemann, Model, With>(problem);
}

}  // namespace shockmix
