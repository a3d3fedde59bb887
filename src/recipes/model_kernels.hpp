// CellKernels for one model, and the recipe that joins them to a method.
#pragma once

#include "device/block_stepper.hpp"
#include "shockmix/levels/prolong.hpp"
#include "shockmix/methods/look.hpp"
#include "shockmix/methods/marks.hpp"
#include "shockmix/teams/launch.hpp"
#include "stepper/recipes.hpp"

namespace shockmix {

template <class Model, class Real> void conserve_cells(const Model& model, const Kokkos::View<Primitive*>& cells,
                                                       const Int3& count, const Kokkos::View<Real*>& data,
                                                       const Spot& spot) {
  const Frame<Model> frame(spot.variable_stride, 0);
  launch_kernel(
      "shockmix::conserve_cells", cells.size(), KOKKOS_LAMBDA(Index n) {
        frame.store(&data(spot.at(CellBox{{}, count}.cell(n))), model.settle(model.conserve(cells(n))));
      });
}

template <class Model, class Real> void sample_cells(const Model& model, const Field<Real>& field, const Tile& tile,
                                                     const Kokkos::View<Index*>& offsets,
                                                     const Kokkos::View<Sample*>& samples) {
  const Frame<Model> frame(field.layout, 0);
  launch_kernel(
      "shockmix::sample_cells", offsets.size() > 0 ? offsets.size() : tile.cells.size(), KOKKOS_LAMBDA(Index n) {
        const Index at = offsets.size() > 0 ? offsets(n) : field.layout.offset(tile.block, tile.cells.cell(n));
        const auto cell = derive(model, frame.load(field.at(at)));
        Sample sample = model.sample(cell);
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
      : model_(problem.medium), lane_model_(problem.medium), radial_(problem.grid.geometry != Geometry::cartesian) {}

  void conserve(const Kokkos::View<Primitive*>& cells, const Int3& count, const Kokkos::View<Real*>& data,
                const Spot& spot) const override {
    conserve_cells(model_, cells, count, data, spot);
  }

  void sample(const Field<Real>& field, const Tile& tile, const Kokkos::View<Index*>& offsets,
              const Kokkos::View<Sample*>& samples) const override {
    sample_cells(model_, field, tile, offsets, samples);
  }

  void look(const Pass<Real>& pass) const override { Look<LaneModel, Lanes>::launch(lane_model_, pass, Staged); }

  Vec<Index, 2> mark_bad(const Kokkos::View<Block*>& blocks, const Field<Real>& field,
                         const Field<Real>& marks) const override {
    return mark_bad_cells(model_, blocks, field, marks);
  }

  void prolong(const Kokkos::View<Prolongation*>& list, const Kokkos::View<Real*>& store,
               const Field<Real>& field) const override {
    if constexpr (refines) {
      const Kokkos::TeamPolicy<> policy(int(list.size()), Lanes::team_size(32));
      launch_kernel("shockmix::prolong", policy, Prolong<Model>{model_, list, store, field.data});
    }
  }

  void find_roughness(const Field<Real>& field, const Tiles& blocks, const Thresholds& thresholds,
                      const Kokkos::View<Roughness*>& found) const override {
    if constexpr (refines) {
      using Kernel = FindRoughness<LaneModel, Lanes>;
      launch_teams<Kernel>("shockmix::find_roughness", blocks,
                           Kernel{lane_model_, field, {field.layout, 0}, blocks, thresholds, found});
    }
  }

  void correct_seams(const Pass<Real>& pass, [[maybe_unused]] double weight, [[maybe_unused]] int axis,
                     const Kokkos::View<SeamFace*>& faces, const Kokkos::View<Real*>& store,
                     [[maybe_unused]] bool fine_side) const override {
    if constexpr (refines) {
      launch_kernel("shockmix::correct_seams", faces.size(),
                    SeamCorrection<Model, Staged>{model_, pass, weight, axis, radial_, faces, store, fine_side});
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
  const auto make = [](const Problem& problem) -> std::unique_ptr<Stepper> {
    const StateShape shape{Model::n_vars, Model::momentum, Model::masses, Model::materials, Model::axes, copies};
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
