// Chooses among the kernels that can make a sweep.
#pragma once

#include "shockmix/methods/sweep.hpp"
#include "shockmix/models/volume_fraction.hpp"
#include "stepper/stepper.hpp"

#ifdef SHOCKMIX_ON_CPU
#include "shockmix/methods/by_material.hpp"
#include "shockmix/methods/plane_sweep.hpp"
#endif

namespace shockmix {

template <class Mixed, class Pure, class Lanes> class ByMaterial;
template <class RowSweep, class ColumnSweep, class Real> class PlaneSweep;

/// `Model` is on the lanes' values. `Plain` is for the volume-fraction model with the linear closure.
template <template <class> class Solver, class Model, bool Plain, class Lanes> class Sweeps {
  using Real = ScalarOf<typename Lanes::Value>;
  template <class M> using Rows = Sweep<Solver, M, Lanes, AlongRow, Plain>;
  template <class M> using Columns =
      std::conditional_t<M::axes == 1, Rows<M>, Sweep<Solver, M, Lanes, AcrossRows, Plain>>;
  template <class M> using Planes = PlaneSweep<Rows<M>, Columns<M>, Real>;
  using OneMaterial = VolumeFraction<typename Lanes::Value, Model::dim, LinearClosure<typename Lanes::Value, 1>>;
  static constexpr bool may_fuse = Lanes::on_cpu && Model::axes > 1;

 public:
  explicit Sweeps(const Problem& problem)
      : model_(problem.medium), alone_{{OneMaterial(only(problem.medium, 0)), OneMaterial(only(problem.medium, 1))}} {
    if constexpr (may_fuse) {
      if (fuses_sweeps(problem)) buffer_ = Planes<Model>::make_buffer(Model::n_vars);
    }
  }

  bool fuses() const { return buffer_.data.size() > 0; }

  static TileShape tile_shape(int axis) {
    return axis == 0 ? Rows<Model>::tile_shape(0) : Columns<Model>::tile_shape(axis);
  }
  static TileShape plane_tile_shape() {
    if constexpr (may_fuse) return Planes<Model>::tile_shape(Model::n_vars);
    else return tile_shape(0);
  }

  void along_axis(const Pass<Real>& pass) const {
    Int3 reach{};
    reach[pass.axis] = ghosts;
    if (pass.axis == 0) run<Rows>(pass, reach);
    else run<Columns>(pass, reach);
  }

  /// Both x and y, given the pass along y.
  void along_plane([[maybe_unused]] Pass<Real> pass) const {
    if constexpr (may_fuse) {
      pass.buffer = buffer_;
      run<Planes>(pass, {ghosts, ghosts, 0});
    }
  }

 private:
  static Medium only(Medium medium, int material) {
    medium.eos[0] = medium.eos[material];
    medium.count = 1;
    return medium;
  }

  template <template <class> class Kernel> void run(const Pass<Real>& pass, [[maybe_unused]] const Int3& reach) const {
    if constexpr (Plain && Lanes::on_cpu && Model::materials == 2) {
      launch(ByMaterial<Kernel<Model>, Kernel<OneMaterial>, Lanes>(model_, alone_, pass, reach));
    } else {
      launch(Kernel<Model>(model_, pass));
    }
  }

  Model model_;
  Vec<OneMaterial, 2> alone_;
  Field<Real> buffer_;
};

}  // namespace shockmix
