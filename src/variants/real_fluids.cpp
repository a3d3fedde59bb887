#include "variants/real_fluids.hpp"

#include "shockmix/kernels/curvature.hpp"
#include "shockmix/kernels/diffusion/pass.hpp"
#include "shockmix/models/guarded_five_equation.hpp"
#include "variants/model_kernels.hpp"

namespace shockmix {

inline constexpr TileShape stencil_tiles = {{backend.is_gpu ? 128 : 1024, backend.is_gpu ? 16 : 32, 1}, 1};

template <class Model> class DiffusionOperator final : public RefluxedOperator<Model, Recorded::fluxes> {
  using Real = typename Model::Value;
  using Lanes = DefaultLanes<Real>;
  using Kernel = DiffusionPass<typename Model::template With<typename Lanes::Value>, Lanes>;

 public:
  SHOCKMIX_SETUP explicit DiffusionOperator(const Problem& problem)
      : RefluxedOperator<Model, Recorded::fluxes>(problem.materials), kernel_(problem.materials, problem.transport) {}

  Footprint footprint() const override { return {0, Model::dim - 1, 1, true}; }
  TileShape tile_shape() const override { return stencil_tiles; }
  /// The sweeps forbid skipping where walls or mixing would change a uniform cell.
  bool keeps_uniform_state() const override { return true; }

  SHOCKMIX_SETUP void apply(const KernelArgs<Real>& args) const override {
    Kernel kernel = kernel_;
    kernel.args = args;
    launch_teams<Lanes::team_size(128), 0, Model::all_linear ? Passing::as_argument : Passing::by_size>(
        "shockmix::diffusion", args.tiles.size, kernel);
  }

 private:
  Kernel kernel_;
};

template <class Real, int Dim> class CurvatureOperator final : public Operator<Real> {
  using Lanes = DefaultLanes<Real>;

 public:
  explicit CurvatureOperator(int fraction) : fraction_(fraction) {}

  Footprint footprint() const override { return {0, Dim - 1, 2, true}; }
  TileShape tile_shape() const override { return stencil_tiles; }
  bool keeps_uniform_state() const override { return true; }

  SHOCKMIX_SETUP void apply(const KernelArgs<Real>& args) const override {
    launch_teams<Lanes::team_size(128), 0, Passing::as_argument>("shockmix::curvature", args.tiles.size,
                                                                 CurvatureKernel<Dim, Lanes>{args, fraction_});
  }

 private:
  int fraction_;
};

namespace {

/// With its guards off, the guarded model serves the paper's too.
template <class Real, int Dim> const Operator<Real>* new_diffusion(const Problem& problem, const StateShape& shape) {
  const bool stores_every_fraction = shape.n_vars == 2 * shape.n_materials + Dim + 1;
  if constexpr (!is_single<Real>) {
    if (shape.n_materials == 1) return new DiffusionOperator<FiveEquation<Real, Dim, LinearClosure<Real, 1>>>(problem);
  }
  if (!stores_every_fraction)
    return new DiffusionOperator<GuardedFiveEquation<Real, Dim, LinearClosure<Real, 2>>>(problem);
  if constexpr (!is_single<Real> && Dim == 2) {
    if (shape.n_materials == 2)
      return new DiffusionOperator<GuardedFiveEquation<Real, Dim, GeneralClosure<Real, 2>>>(problem);
  }
  return new DiffusionOperator<GuardedFiveEquation<Real, Dim, GeneralClosure<Real, 4>>>(problem);
}

template <class Real, int Dim> RealFluidOperators<Real> operators_in(const Problem& problem, const StateShape& shape) {
  RealFluidOperators<Real> found;
  if (problem.surface_tension > 0) found.curvature.reset(new CurvatureOperator<Real, Dim>(shape.momentum + Dim + 1));
  if (problem.transport.diffuses()) found.diffusion.reset(new_diffusion<Real, Dim>(problem, shape));
  return found;
}

}  // namespace

template <class Real> RealFluidOperators<Real> real_fluid_operators(const Problem& problem, const StateShape& shape) {
  if (problem.grid.dim == 1) return operators_in<Real, 1>(problem, shape);
  return problem.grid.dim == 2 ? operators_in<Real, 2>(problem, shape) : operators_in<Real, 3>(problem, shape);
}

template RealFluidOperators<double> real_fluid_operators(const Problem&, const StateShape&);
template RealFluidOperators<float> real_fluid_operators(const Problem&, const StateShape&);

}  // namespace shockmix
