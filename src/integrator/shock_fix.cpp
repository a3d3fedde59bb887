#include "integrator/shock_fix.hpp"

#include "shockmix/kernels/shock_fix.hpp"

namespace shockmix {

template <class Real, template <class> class Kernel> class ShockFixPass final : public Operator<Real> {
 public:
  ShockFixPass(const char* label, const Footprint& footprint, const StateShape& shape)
      : label_(label), footprint_(footprint), shape_(shape) {}

  Footprint footprint() const override { return footprint_; }
  TileShape tile_shape() const override { return {{1024, 32, 1}, 1}; }
  bool keeps_uniform_state() const override { return true; }

  void apply(const KernelArgs<Real>& args) const override {
    launch_teams<DefaultLanes<Real>::team_size(128), 0, Passing::as_argument>(
        label_, args.tiles.size, Kernel<Real>{{args, shape_.momentum, shape_.energy_offset}});
  }

  void average_fine_fluxes(const KernelArgs<Real>&, const CoarseFineFaces<Real>&) const override {}
  void correct_coarse_cells(const KernelArgs<Real>&, const CoarseFineFaces<Real>&) const override {}

 private:
  const char* label_;
  Footprint footprint_;
  StateShape shape_;
};

template <class Real> Substep<Real> shock_fix(int dim, const StateShape& shape) {
  using Pass = std::shared_ptr<const Operator<Real>>;
  const Pass smooth(new ShockFixPass<Real, SmoothAlongShocks>("shockmix::smooth_shocks", {0, dim - 1, 1, true}, shape));
  const Pass keep(new ShockFixPass<Real, KeepSmoothedCells>("shockmix::keep_smoothed", Footprint::own_cell(), shape));
  return Substep<Real>({{smooth, 0, 1, 0}, {keep, 1, 0, 0}});
}

template Substep<double> shock_fix(int, const StateShape&);
template Substep<float> shock_fix(int, const StateShape&);

}  // namespace shockmix
