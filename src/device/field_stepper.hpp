// The part of a Stepper that every method shares: the state, its way in and out, and the reports on it.
#pragma once

#include <algorithm>

#include "shockmix/methods/repair.hpp"
#include "stepper/stepper.hpp"

namespace shockmix {

template <class T> Kokkos::View<T*> to_device(const std::vector<T>& values) {
  const Kokkos::View<T*> copy(Kokkos::view_alloc("shockmix::transfer", Kokkos::WithoutInitializing), values.size());
  Kokkos::deep_copy(copy,
                    Kokkos::View<const T*, Kokkos::HostSpace, Kokkos::MemoryUnmanaged>(values.data(), values.size()));
  return copy;
}

template <class T> std::vector<T> to_host(const Kokkos::View<T*>& values) {
  std::vector<T> copy(values.size());
  Kokkos::deep_copy(Kokkos::View<T*, Kokkos::HostSpace, Kokkos::MemoryUnmanaged>(copy.data(), copy.size()), values);
  return copy;
}

template <class Model, class Real> void write_cells(const Model& model, const Cut& cut, const Field<Real>& field,
                                                    const CellBox& box, const Kokkos::View<Primitive*>& cells) {
  const Frame<Model> frame(field.layout, 0);
  Kokkos::parallel_for(
      "shockmix::write_cells", cells.size(), KOKKOS_LAMBDA(Index n) {
        frame.store(field.at(cut.offset(field.layout, box.cell(n))), model.settle(model.conserve(cells(n))));
      });
}

/// The cells in `list`, or if that is empty, those of `box`.
template <class Model, class Real> std::vector<Sample> read_cells(const Model& model, const Cut& cut,
                                                                  const Field<Real>& field, const CellBox& box,
                                                                  const Kokkos::View<Int3*>& list) {
  const Frame<Model> frame(field.layout, 0);
  const Kokkos::View<Sample*> samples(Kokkos::view_alloc("shockmix::samples", Kokkos::WithoutInitializing),
                                      list.size() > 0 ? list.size() : box.size());
  Kokkos::parallel_for(
      "shockmix::read_cells", samples.size(), KOKKOS_LAMBDA(Index n) {
        const auto cell =
            derive(model, frame.load(field.at(cut.offset(field.layout, list.size() > 0 ? list(n) : box.cell(n)))));
        Sample sample = model.sample(cell);
        for (int d = 0; d < Model::dim; ++d) sample.velocity[d] = cell.velocity[d];
        sample.pressure = cell.p;
        sample.sound_speed = cell.c;
        samples(n) = sample;
      });
  return to_host(samples);
}

/// `Model` is on plain numbers here. Methods derive from this.
template <class Model> class FieldStepper : public Stepper {
 public:
  using Real = typename Model::Value;

  explicit FieldStepper(const Problem& problem)
      : problem_(problem),
        scalar_model_(problem.medium),
        mesh_(problem.grid, problem.boundaries, problem.block_cells),
        ghosts_(mesh_, Model::momentum),
        state_("shockmix::state", mesh_, Model::n_vars) {}

  void write(const CellBox& box, const std::vector<Primitive>& cells) override {
    write_cells(scalar_model_, mesh_.cut, state_, box, to_device(cells));
  }
  std::vector<Sample> read(const CellBox& box) const override {
    return read_cells(scalar_model_, mesh_.cut, state_, box, {});
  }
  std::vector<Sample> read(const std::vector<Int3>& cells) const override {
    if (cells.empty()) return {};
    return read_cells(scalar_model_, mesh_.cut, state_, {}, to_device(cells));
  }

 protected:
  /// `axis` is the frame in which the census was taken.
  Survey survey(const Ledger::Page& page, int axis) const {
    Survey s;
    s.max_rate = page.max_rate;
    s.max_pressure = page.max_pressure;
    s.fallbacks = fallbacks_;
    const int count = problem_.medium.count;
    const double *mass = page.sums.data(), *volume = mass + Model::masses, *momentum = volume + Model::materials;
    for (int k = 0; k < Model::masses; ++k) s.mass += mass[k];
    if (Model::masses == Model::materials) s.masses.assign(mass, mass + count);
    s.volumes.assign(volume, volume + count);
    for (int d = 0; d < Model::dim; ++d) s.momentum[Frame<Model>::turned(d, axis)] = momentum[d];
    s.energy = momentum[Model::dim];
    return s;
  }

  /// Throws BadCell for the first bad cell of the state, or else of what it was advanced to.
  [[noreturn]] void fail(const Field<Real>& advanced) const {
    throw_if_bad(state_);
    throw_if_bad(advanced);
    throw std::runtime_error("a state at the very edge of what its material allows could not be advanced");
  }

  void throw_if_bad(const Field<Real>& field) const {
    const CellBox all = problem_.grid.all();
    std::vector<Int3> cells;
    for (Index first = 0; first < all.size(); first += Index(cells.size())) {
      cells.resize(min<Index>(1 << 15, all.size() - first));
      for (std::size_t n = 0; n < cells.size(); ++n) cells[n] = all.cell(first + Index(n));
      const std::vector<Sample> samples = read_cells(scalar_model_, mesh_.cut, field, {}, to_device(cells));
      const auto bad =
          std::find_if(samples.begin(), samples.end(), [](const Sample& s) { return !is_positive(s.sound_speed); });
      if (bad != samples.end()) throw BadCell(cells[bad - samples.begin()], *bad);
    }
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
  Mesh mesh_;
  GhostFiller<Real> ghosts_;
  Field<Real> state_, marks_;
  Index fallbacks_ = 0;
};

/// Calls make(std::integral_constant<int, dim>).
template <class Make> std::unique_ptr<Stepper> with_dimension(int dim, const Make& make) {
  if (dim == 1) return make(std::integral_constant<int, 1>());
  if (dim == 2) return make(std::integral_constant<int, 2>());
  return make(std::integral_constant<int, 3>());
}

}  // namespace shockmix
