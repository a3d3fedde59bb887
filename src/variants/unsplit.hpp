// WaveKernels whose kernel for planes is the unsplit step.
#pragma once

#include "shockmix/kernels/unsplit.hpp"
#include "shockmix/models/mixture.hpp"
#include "variants/split.hpp"

namespace shockmix {

template <template <class> class Riemann, class Model, class Lanes> class UnsplitKernels
    : public SplitKernels<Riemann, Model, false, Lanes> {
  using Split = SplitKernels<Riemann, Model, false, Lanes>;
  using Kernel = Unsplit<Riemann, typename Split::LaneModel, Lanes>;

 public:
  using Split::Split;

  bool has_planes() const override { return true; }
  TileShape plane_tile_shape() const override { return Kernel::tile_shape(); }
  void sweep_planes(const KernelArgs<typename Model::Value>& pass) const override {
    launch(Kernel(this->model_, pass));
  }
};

template <template <class> class Riemann, class Model, class Lanes = DefaultLanes<typename Model::Value>>
Recipe unsplit() {
  return recipe<WaveStepper, UnsplitKernels<Riemann, Model, Lanes>, Model, Lanes, false>();
}

/// Split, or unsplit where the problem asks for it and the model sweeps two axes.
template <template <class> class Riemann, class Model> Recipe wave_propagation(const Problem& problem) {
  if constexpr (Model::axes == 2) {
    if (problem.scheme.method == Method::unsplit) return unsplit<Riemann, Model>();
  }
  return split<Riemann, Model>();
}

/// A mixture model has Roe's solver, and one other.
template <template <class> class Other, class Model> Recipe roe_or(const char* other_name, const Problem& problem) {
  if (problem.scheme.solver == "roe") return wave_propagation<Roe, Model>(problem);
  if (problem.scheme.solver == other_name) return wave_propagation<Other, Model>(problem);
  throw std::logic_error("the solver " + problem.scheme.solver + " has no recipe for this model");
}

}  // namespace shockmix
