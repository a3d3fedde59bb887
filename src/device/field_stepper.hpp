// The part of a Stepper that every method shares: the state, its way in and out, and the reports on it.
#pragma once

#include "device/sampler.hpp"
#include "shockmix/methods/look.hpp"
#include "shockmix/methods/repair.hpp"
#include "stepper/recipes.hpp"

namespace shockmix {

template <class Model, class Real> void write_cells(const Model& model, const Cut& cut, const Field<Real>& field,
                                                    const CellBox& box, const Kokkos::View<Primitive*>& cells) {
  const Frame<Model> frame(field.layout, 0);
  Kokkos::parallel_for(
      "shockmix::write_cells", cells.size(), KOKKOS_LAMBDA(Index n) {
        frame.store(field.at(cut.offset(field.layout, box.cell(n))), model.settle(model.conserve(cells(n))));
      });
}

/// As a Sampler.
template <class Model, class Real> void sample_cells(const Model& model, const Cut& cut, const Field<Real>& field,
                                                     const CellBox& box, const Kokkos::View<Int3*>& list,
                                                     const Kokkos::View<Sample*>& samples) {
  const Frame<Model> frame(field.layout, 0);
  Kokkos::parallel_for(
      "shockmix::sample_cells", list.size() > 0 ? list.size() : box.size(), KOKKOS_LAMBDA(Index n) {
        const auto cell =
            derive(model, frame.load(field.at(cut.offset(field.layout, list.size() > 0 ? list(n) : box.cell(n)))));
        Sample sample = model.sample(cell);
        for (int d = 0; d < Model::dim; ++d) sample.velocity[d] = cell.velocity[d];
        sample.pressure = cell.p;
        sample.sound_speed = cell.c;
        samples(n) = sample;
      });
}

/// `Model` is on plain numbers here. Methods derive from this.
template <class Model, class Lanes> class FieldStepper : public Stepper {
 public:
  using Real = typename Model::Value;
  static constexpr int n_vars = Model::n_vars;

  explicit FieldStepper(const Problem& problem)
      : problem_(problem),
        scalar_model_(problem.medium),
        model_(problem.medium),
        mesh_(problem.grid, problem.boundaries, problem.block_cells),
        ghosts_(mesh_, Model::momentum),
        state_("shockmix::state", mesh_, Model::n_vars),
        ledger_(Census<Model>::sums),
        all_cells_(tiles_of_all(Looker::tile_shape())) {}

  void write(const CellBox& box, const std::vector<Primitive>& cells) override {
    write_cells(scalar_model_, mesh_.cut, state_, box, to_device(cells));
    state_replaced();
  }
  std::vector<Sample> read(const CellBox& box) const override { return read_samples(sampler(state_), box); }
  std::vector<Sample> read(const std::vector<Int3>& cells) const override {
    return read_samples(sampler(state_), cells);
  }
  std::unique_ptr<Meter> make_meter() const override { return make_device_meter(problem_, sampler(state_)); }

  int variables() const override { return n_vars; }
  std::vector<double> read_raw(const CellBox& box) const override { return read_numbers(mesh_.cut, state_, box); }
  void write_raw(const CellBox& box, const std::vector<double>& values) override {
    write_numbers(mesh_.cut, state_, box, values);
    state_replaced();
  }

  Survey start() override {
    ghosts_.hold(state_);
    return resume();
  }
  Survey resume() override { return survey(look(all_cells_)); }

 protected:
  using LaneModel = typename Model::template With<typename Lanes::Value>;
  using Looker = Look<LaneModel, Lanes>;
  static constexpr int last_axis = Model::axes - 1;

  virtual void state_replaced() {}

  Pass<Real> pass(const Field<Real>& from, const Field<Real>& to, const Tiles& tiles, int axis, double dt) const {
    const Geometry geometry = axis == problem_.grid.radial_axis() ? problem_.grid.geometry : Geometry::cartesian;
    const Scheme& scheme = problem_.scheme;
    return {from,
            to,
            mesh_.blocks,
            tiles,
            ledger_,
            dt,
            axis,
            geometry,
            {scheme.limiter, scheme.sharpen},
            scheme.min_pressure};
  }

  Tiles tiles_of_all(const TileShape& shape) {
    Tiles tiles;
    tiles.assign(whole_blocks(mesh_), shape);
    ledger_.reserve(tiles.size());
    return tiles;
  }

  /// The census of the state on some tiles of Looker's shape. Throws BadCell.
  Ledger::Page look(const Tiles& tiles) const {
    Looker::launch(model_, pass(state_, state_, tiles, last_axis, 0), problem_.scheme.method == Method::runge_kutta);
    Ledger::Page page = ledger_.read(tiles.size());
    if (page.failed_pass >= 0) fail(state_);
    return page;
  }

  /// Takes the passes up to and with `last` as done.
  void count_floored(const Ledger::Page& page, int last = Ledger::passes - 1) {
    for (int pass = 0; pass <= last; ++pass) floored_ += page.floored[pass];
  }

  /// The census is always in the frame of the last axis.
  Survey survey(const Ledger::Page& page) const {
    Survey s;
    s.max_rate = page.max_rate;
    s.max_pressure = page.max_pressure;
    s.fallbacks = fallbacks_;
    s.floored = floored_;
    s.cell_updates = cell_updates_;
    const int count = problem_.medium.count;
    const double *mass = page.sums.data(), *volume = mass + Model::masses, *momentum = volume + Model::materials;
    for (int k = 0; k < Model::masses; ++k) s.mass += mass[k];
    if (conserves_each_mass(problem_)) s.masses.assign(mass, mass + min(count, int(Model::masses)));
    s.volumes.assign(volume, volume + count);
    for (int d = 0; d < Model::dim; ++d) s.momentum[Frame<Model>::turned(d, last_axis)] = momentum[d];
    s.energy = momentum[Model::dim];
    return s;
  }

  /// It follows `field` through swaps.
  Sampler sampler(const Field<Real>& field) const {
    return [this, &field](const CellBox& box, const Kokkos::View<Int3*>& list, const Kokkos::View<Sample*>& samples) {
      sample_cells(scalar_model_, mesh_.cut, field, box, list, samples);
    };
  }

  /// Throws BadCell for the first bad cell of the state, or else of what it was advanced to.
  [[noreturn]] void fail(const Field<Real>& advanced) const {
    throw_if_bad(sampler(state_), problem_.grid);
    throw_if_bad(sampler(advanced), problem_.grid);
    throw std::runtime_error("a state at the very edge of what its material allows could not be advanced");
  }

  /// Marks the bad cells of `field` and calls redo(marks), until none is left (true) or it no longer helps (false).
  template <class Redo> bool repair(const Field<Real>& field, const Redo& redo) {
    if (marks_.data.size() == 0) marks_ = Field<Real>("shockmix::marks", mesh_, 1);
    Kokkos::deep_copy(marks_.data, Real(0));
    const GhostFiller<Real> mark_ghosts(mesh_, -1);
    for (Index marked = 0;;) {
      const Damage damage = mark_bad_cells(scalar_model_, mesh_, field, marks_);
      marked += damage.fresh;
      if (damage.stuck > 0) return false;  // all its faces are at first order already
      if (damage.fresh == 0) {
        fallbacks_ += marked;
        return true;
      }
      for (int axis = 0; axis < Model::dim; ++axis) mark_ghosts.fill(marks_, axis);
      redo(marks_);
    }
  }

  Problem problem_;
  Model scalar_model_;
  LaneModel model_;
  Mesh mesh_;
  GhostFiller<Real> ghosts_;
  Field<Real> state_, marks_;
  Ledger ledger_;
  Tiles all_cells_;
  Index fallbacks_ = 0, floored_ = 0;
  double cell_updates_ = 0;
  static constexpr int most_halvings = 8;
};

template <class AnyStepper> Recipe recipe() {
  return {[](const Problem& problem) -> std::unique_ptr<Stepper> { return std::make_unique<AnyStepper>(problem); },
          AnyStepper::n_vars, AnyStepper::copies, sizeof(typename AnyStepper::Real)};
}

/// Calls pick(std::integral_constant<int, dim>).
template <class Pick> Recipe with_dimension(int dim, const Pick& pick) {
  if (dim == 1) return pick(std::integral_constant<int, 1>());
  if (dim == 2) return pick(std::integral_constant<int, 2>());
  return pick(std::integral_constant<int, 3>());
}

}  // namespace shockmix
