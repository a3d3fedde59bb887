// These are the kernels that every variant compiles for its model, whatever its method.
#pragma once

#include "integrator/step.hpp"
#include "shockmix/kernels/amr/prolong.hpp"
#include "shockmix/kernels/diagnostics_kernel.hpp"
#include "shockmix/models/model.hpp"

namespace shockmix {

/// `Model` is on plain numbers, here and in all of src/variants. A grid of one axis is never refined.
template <class Model, class Lanes> class ModelKernels final : public CellKernels<typename Model::Value> {
  static_assert(check_model<Model>());
  using Real = typename Model::Value;
  using LaneModel = typename Model::template With<typename Lanes::Value>;

 public:
  SHOCKMIX_SETUP explicit ModelKernels(const Materials& materials) : model_(materials), lane_model_(materials) {}

  StateShape shape() const override {
    EnergyOffset offset;
    if constexpr (offsets_energy<Model>) offset = model_.energy_offset();
    return {Model::n_vars,   Model::momentum,
            Model::n_masses, Model::n_materials,
            Model::axes,     words_in<Real, IntegrandsOf<Model>>,
            offset};
  }

  SHOCKMIX_SETUP void store_primitives(const Span<Primitive>& cells, const Int3& count, const Span<Real>& data,
                                       const BoxView& box) const override {
    launch_range<Passing::as_argument>("shockmix::store_primitives", cells.size,
                                       StorePrimitives<Model>{model_, cells, count, data, box});
  }

  SHOCKMIX_SETUP void sample(const Field<Real>& field, const CellChoice& cells, const Span<OutputCell>& samples,
                             bool with_heat) const override {
    launch_range<Passing::as_argument>("shockmix::sample_cells", cells.size(),
                                       SampleCells<Model>{model_, field, cells, samples, with_heat});
  }

  SHOCKMIX_SETUP void sample_columns(const ColumnArgs<Real>& args) const override {
    launch_teams<DefaultLanes<Real>::team_size(128), 0, Passing::as_argument>("shockmix::sample_columns", args.teams(),
                                                                              SampleColumns<Model>{model_, args});
  }

  SHOCKMIX_SETUP void add_up_regions(const RegionArgs<Real>& args) const override {
    launch_teams<DefaultLanes<Real>::team_size(128), 0, Passing::as_argument>(
        "shockmix::add_up_regions", int(args.tiles.size), AddUpRegions<Model>{model_, args});
  }

  SHOCKMIX_SETUP void diagnose(const KernelArgs<Real>& args, CourantRule rule) const override {
    const Frame<LaneModel> frame(args.from.layout.variable_stride, args.axis);
    launch_teams<Lanes::team_size(64), 0, Passing::as_argument>(
        "shockmix::diagnose", args.tiles.size, DiagnosticsKernel<LaneModel, Lanes>{lane_model_, args, frame, rule});
  }

  SHOCKMIX_SETUP void mark_troubled(const Slots& slots, const Field<Real>& field, const Field<Real>& troubled,
                                    TroubledCounts* counts, bool may_heat) const override {
    launch_range("shockmix::mark_troubled", slots.size(),
                 MarkTroubled<Model>{model_, slots, field, troubled, counts, may_heat});
  }

  SHOCKMIX_SETUP void open_ghosts(const OpenGhostArgs<Real>& args) const override {
    launch_teams<Lanes::team_size(64), 0, Passing::as_argument>("shockmix::open_ghosts", int(args.boxes.size),
                                                                OpenGhosts<Model>{model_, args});
  }

  SHOCKMIX_SETUP void add_volume(const SourceArgs<Real>& args) const override {
    launch_range<Passing::as_argument>("shockmix::add_volume", args.cells.size, AddVolume<Model>{model_, args});
  }

  SHOCKMIX_SETUP void raise_max_pressure(const MaxPressureArgs<Real>& args) const override {
    launch_teams<Lanes::team_size(128), 0, Passing::as_argument>("shockmix::raise_max_pressure", args.tiles.size,
                                                                 RaiseMaxPressure<LaneModel, Lanes>{lane_model_, args});
  }

  SHOCKMIX_SETUP void prolong(const Span<Prolongation>& list, const Span<Real>& buffer,
                              const Field<Real>& field) const override {
    if constexpr (Model::axes > 1) {
      launch_teams<Lanes::team_size(32), 0, Passing::as_argument>("shockmix::prolong", int(list.size),
                                                                  Prolong<Model>{model_, list, buffer, field.data});
    }
  }

  SHOCKMIX_SETUP void tag_for_refinement(const Field<Real>& field, const Tiles& blocks,
                                         const RefinementCriteria& criteria,
                                         const Span<RefinementTags>& found) const override {
    if constexpr (Model::axes > 1) {
      const Frame<LaneModel> frame(field.layout.variable_stride, 0);
      launch_teams<Lanes::team_size(32), 0, Passing::as_argument>(
          "shockmix::tag_for_refinement", blocks.size,
          TagForRefinement<LaneModel, Lanes>{lane_model_, field, frame, blocks, criteria, found});
    }
  }

 private:
  Model model_;
  LaneModel lane_model_;
};

template <class Model, class Lanes> CellKernelsPtr<typename Model::Value> model_kernels(const Problem& problem) {
  return CellKernelsPtr<typename Model::Value>(new ModelKernels<Model, Lanes>(problem.materials));
}

/// An operator whose kernel records its faces with a FluxRecorder gets its refluxing from this.
template <class Model, Recorded Kind> class RefluxedOperator : public Operator<typename Model::Value> {
  using Real = typename Model::Value;

 public:
  SHOCKMIX_SETUP explicit RefluxedOperator(const Materials& materials) : model_(materials) {}

  SHOCKMIX_SETUP void average_fine_fluxes(const KernelArgs<Real>& args,
                                          const CoarseFineFaces<Real>& faces) const override {
    if constexpr (Model::axes > 1)
      launch_range<Passing::as_argument>("shockmix::reflux", faces.list.size,
                                         AverageFineFluxes<Model, Kind>{{model_, args, faces}});
  }

  SHOCKMIX_SETUP void correct_coarse_cells(const KernelArgs<Real>& args,
                                           const CoarseFineFaces<Real>& faces) const override {
    if constexpr (Model::axes > 1)
      launch_range<Passing::as_argument>("shockmix::reflux", faces.list.size,
                                         CorrectCoarseCells<Model, Kind>{{model_, args, faces}});
  }

 protected:
  const Model& model() const { return model_; }

 private:
  Model model_;
};

/// Calls pick(std::integral_constant<int, dim>).
template <class Pick> SolverPlan with_dimension(int dim, const Pick& pick) {
  if (dim == 1) return pick(std::integral_constant<int, 1>());
  if (dim == 2) return pick(std::integral_constant<int, 2>());
  return pick(std::integral_constant<int, 3>());
}

}  // namespace shockmix
