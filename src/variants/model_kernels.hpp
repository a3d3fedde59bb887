// CellKernels for one model, and the recipe that joins them to a method.
#pragma once

#include "domain/block_stepper.hpp"
#include "shockmix/kernels/amr/prolong.hpp"
#include "shockmix/kernels/diagnostics_kernel.hpp"
#include "shockmix/kernels/troubled.hpp"
#include "shockmix/parallel/launch.hpp"
#include "solver/recipes.hpp"

namespace shockmix {

template <class Model, class Real> void store_primitives(const Model& model, const Kokkos::View<Primitive*>& cells,
                                                         const Int3& count, const Kokkos::View<Real*>& data,
                                                         const BoxView& spot) {
  const Frame<Model> frame(spot.variable_stride, 0);
  launch_kernel(
      "shockmix::store_primitives", cells.size(), KOKKOS_LAMBDA(Index n) {
        frame.store(&data(spot.at(CellBox{{}, count}.cell(n))), model.relax(model.prim_to_cons(cells(n))));
      });
}

template <class Model, class Real> void sample_cells(const Model& model, const Field<Real>& field, const Tile& tile,
                                                     const Kokkos::View<Index*>& offsets,
                                                     const Kokkos::View<OutputCell*>& samples) {
  const Frame<Model> frame(field.layout, 0);
  launch_kernel(
      "shockmix::sample_cells", offsets.size() > 0 ? offsets.size() : tile.cells.size(), KOKKOS_LAMBDA(Index n) {
        const Index at = offsets.size() > 0 ? offsets(n) : field.layout.offset(tile.block, tile.cells.cell(n));
        const auto cell = with_sound_speed(model.cons_to_prim(frame.load(field.at(at))));
        OutputCell sample = model.sample(cell);
        for (int d = 0; d < Model::dim; ++d) sample.velocity[d] = cell.velocity[d];
        sample.pressure = cell.p;
        sample.sound_speed = cell.c;
        samples(n) = sample;
      });
}

/// `Model` is on plain numbers. `Staged` is for the Runge-Kutta method.
template <class Model, class Lanes, bool Staged> class ModelKernels : public CellKernels<typename Model::Value> {
  using Real = typename Model::Value;
  using LaneModel = typename Model::template With<typename Lanes::Value>;
  static constexpr bool refines = Model::axes > 1;

 public:
  explicit ModelKernels(const Problem& problem)
      : model_(problem.materials),
        lane_model_(problem.materials),
        radial_(problem.grid.geometry != Geometry::cartesian) {}

  void prim_to_cons(const Kokkos::View<Primitive*>& cells, const Int3& count, const Kokkos::View<Real*>& data,
                    const BoxView& spot) const override {
    store_primitives(model_, cells, count, data, spot);
  }

  void sample(const Field<Real>& field, const Tile& tile, const Kokkos::View<Index*>& offsets,
              const Kokkos::View<OutputCell*>& samples) const override {
    sample_cells(model_, field, tile, offsets, samples);
  }

  void look(const KernelArgs<Real>& pass) const override {
    DiagnosticsKernel<LaneModel, Lanes>::launch(lane_model_, pass, Staged);
  }

  Vec<Index, 2> mark_troubled(const Kokkos::View<Block*>& blocks, const Field<Real>& field,
                              const Field<Real>& marks) const override {
    return mark_troubled_cells(model_, blocks, field, marks);
  }

  void prolong(const Kokkos::View<Prolongation*>& list, const Kokkos::View<Real*>& store,
               const Field<Real>& field) const override {
    if constexpr (refines) {
      const Kokkos::TeamPolicy<> policy(int(list.size()), Lanes::team_size(32));
      launch_kernel("shockmix::prolong", policy, Prolong<Model>{model_, list, store, field.data});
    }
  }

  void tag_for_refinement(const Field<Real>& field, const Tiles& blocks, const RefinementCriteria& thresholds,
                          const Kokkos::View<RefinementTags*>& found) const override {
    if constexpr (refines) {
      using Kernel = TagForRefinement<LaneModel, Lanes>;
      launch_teams<Kernel>("shockmix::tag_for_refinement", blocks,
                           Kernel{lane_model_, field, {field.layout, 0}, blocks, thresholds, found});
    }
  }

  void reflux(const KernelArgs<Real>& pass, [[maybe_unused]] double weight, [[maybe_unused]] int axis,
              const Kokkos::View<CoarseFineFace*>& faces, const Kokkos::View<Real*>& store,
              [[maybe_unused]] bool fine_side) const override {
    if constexpr (refines) {
      launch_kernel("shockmix::reflux", faces.size(),
                    Reflux<Model, Staged>{model_, pass, weight, axis, radial_, faces, store, fine_side});
    }
  }

 private:
  Model model_;
  LaneModel lane_model_;
  bool radial_;
};

/// `Kernels` are those of the method that `AnyStepper` takes.
template <template <class> class AnyStepper, class Kernels, class Model, class Lanes, bool Staged> Recipe recipe() {
  using Real = typename Model::Value;
  constexpr int copies = Staged ? 3 : 2;
  const auto make = [](const Problem& problem) -> std::unique_ptr<Solver> {
    const StateShape shape{Model::n_vars, Model::momentum, Model::n_masses, Model::n_materials, Model::axes, copies};
    return std::make_unique<AnyStepper<Real>>(problem, shape,
                                              std::make_unique<ModelKernels<Model, Lanes, Staged>>(problem),
                                              std::make_unique<Kernels>(problem));
  };
  return {make, Model::n_vars, copies, sizeof(Real)};
}

/// Calls pick(std::integral_constant<int, dim>).
template <class Pick> Recipe with_dimension(int dim, const Pick& pick) {
  if (dim == 1) return pick(std::integral_constant<int, 1>());
  if (dim == 2) return pick(std::integral_constant<int, 2>());
  return pick(std::integral_constant<int, 3>());
}

}  // namespace shockmix
