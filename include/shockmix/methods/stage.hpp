// One stage of the Runge-Kutta method, as one fused kernel, and its fallback.
#pragma once

#include "shockmix/methods/euler_step.hpp"
#include "shockmix/methods/repair.hpp"
#include "shockmix/methods/strip.hpp"

namespace shockmix {

/// to = start + weight (Euler step of from - start)
template <class Real> struct StagePass : Pass<Real> {
  Field<Real> start;
  double weight;
  int number;
};

/// Faces in x and y are each computed once. A ring of planes would not fit into scratch, so in 3D a cell computes
/// both of its z faces itself.
template <class Model, class Lanes> class Stage {
  using V = typename Lanes::Value;
  using Real = ScalarOf<V>;
  using State = typename Model::State;
  using Cell = typename Model::Cell;
  using March = Strip<Lanes, words_in<V, State> + words_in<V, Transfer<Model>>, 4>;
  static constexpr int rim = Model::dim > 1 ? ghosts : 0, last_axis = Model::dim - 1, y_axis = min(last_axis, 1);

 public:
  static Int3 tile_extent() { return March::tile(March::team_size()); }

  static void launch(const EulerStep<Model>& euler, const StagePass<Real>& pass) {
    launch_teams<March>("shockmix::stage", pass.tiles, Stage(euler, pass));
  }

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLAT void operator()(const Team& team) const {
    if (pass_.ledger.halted_before(pass_.number)) return;
    const typename Lanes::Scope scope;
    const Model& model = euler_.model;
    const Tile tile = pass_.tiles(team.league_rank());
    const Block& block = pass_.blocks(tile.block);
    const Vec<Index, 3> stride = pass_.from.layout.stride;
    const Index start = pass_.from.layout.offset(tile.block, tile.cells.first);
    const int n = tile.cells.count[0] + March::lead, height = tile.cells.count[1];
    const auto courant = make_vec<Model::dim>([&](int axis) { return V(pass_.dt * block.per_length[axis]); });

    March march(team);
    typename March::template Row<State> primitives(march);
    typename March::template Row<Transfer<Model>> x_faces(march);
    typename March::template Past<State, 4> column;  // primitives, in the frame of y
    typename March::template Past<State, rim + 1> x_losses;
    typename March::template Past<Transfer<Model>, 2> y_faces;
    Census<Model> census(block, last_axis, true);

    // Lane i stores column i - lead of row r - rim, and reads the cell two columns on in row r.
    for (int r = -rim; r < height + rim; ++r) {
      const Index row = start + r * stride[1] - March::lead, own_row = row - rim * stride[1];
      const bool live = r >= 0 && r < height && !pass_.look_only;
      const auto primitives_at = [&](Index at)
                                     SHOCKMIX_INLINED { return primitives_of(model, frame_.load(pass_.from.at(at))); };
      const auto radius = [&](int axis, int i) SHOCKMIX_INLINED {
        return Radius<V>{axis == last_axis ? pass_.geometry : Geometry::cartesian, &block, axis,
                         axis == 0 ? tile.cells.first[0] + i - March::lead : tile.cells.first[1] + r - rim};
      };

      const auto read_cell = [&](int i) SHOCKMIX_INLINED {
        if constexpr (rim > 0)
          frame_.template prefetch<Lanes>(pass_.from.at(start) + (row - start) + stride[1] + i + 2);
        primitives.put(i, primitives_at(row + i + 2));
      };
      const auto solve_x_face = [&](int i) SHOCKMIX_INLINED {
        if (live)
          x_faces.put(
              i, euler_.face(primitives.get(i - 3), primitives.get(i - 2), primitives.get(i - 1), primitives.get(i)));
        column.put(i, turned(primitives.get(i - 2), Model::momentum, y_axis));
      };
      const auto finish_cell = [&](int i) SHOCKMIX_INLINED {
        if (i < March::lead) return;
        if (live)
          x_losses.put(i, euler_.loss(turned(column.template get<0>(i), Model::momentum, y_axis), x_faces.get(i - 1),
                                      x_faces.get(i), radius(0, i)));
        if (rim > 0 && r >= 1 && !pass_.look_only) {
          y_faces.put(i, euler_.face(column.template get<3>(i), column.template get<2>(i), column.template get<1>(i),
                                     column.template get<0>(i)));
        }
        if (r < rim) return;
        State q = frame_.load(pass_.from.at(own_row + i));
        if (!SHOCKMIX_RARELY(pass_.look_only)) {
          State loss = courant[0] * x_losses.template get<rim>(i);
          if constexpr (Model::dim > 1) {
            const State net = euler_.loss(column.template get<2>(i), y_faces.template get<1>(i),
                                          y_faces.template get<0>(i), radius(1, i));
            loss = loss + courant[1] * turned(net, Model::momentum, 1);
          }
          if constexpr (Model::dim > 2) {
            Vec<State, 5> w;
            SHOCKMIX_KEEP_LOOP
            for (int k = 0; k < 5; ++k)
              w[k] = turned(primitives_at(own_row + i + (k - 2) * stride[2]), Model::momentum, 2);
            const State net = euler_.loss(w[2], euler_.face(w[0], w[1], w[2], w[3]),
                                          euler_.face(w[1], w[2], w[3], w[4]), radius(2, i));
            loss = loss + courant[2] * turned(net, Model::momentum, 2);
          }
          q = model.settle(q - loss);
          if (pass_.number > 0)
            q = euler_.blend(frame_.load(pass_.start.at(own_row + i)), q, admissible(model.close(q)), V(pass_.weight));
          frame_.store(pass_.to.at(own_row + i), q);
        }
        const Cell cell = model.close(turned(q, Model::momentum, last_axis));
        census.check(cell, n - i);
        if (pass_.count) census.count(model, cell, radius(last_axis, i), n - i);
      };
      Lanes::template chain<true>(team, n, read_cell, solve_x_face, finish_cell);
      column.advance();
      x_losses.advance();
      y_faces.advance();
    }
    census.report_check(pass_.ledger, pass_.number);
    if (pass_.count) census.report_count(team, pass_.ledger);
  }

 private:
  Stage(const EulerStep<Model>& euler, const StagePass<Real>& pass)
      : euler_(euler), pass_(pass), frame_(pass.from.layout, 0) {}

  SHOCKMIX_INLINE static State primitives_of(const Model& model, const State& q) {
    return Model::primitives(model.close(q));
  }

  EulerStep<Model> euler_;
  StagePass<Real> pass_;
  Frame<Model> frame_;
};

/// Redoes a stage for the marked cells and their neighbours, with the cautious flux on every face of a marked cell.
template <class Model, class Real = typename Model::Value>
void redo_stage_near_marks(const EulerStep<Model>& euler, const StagePass<Real>& pass, const Field<Real>& marks) {
  using State = typename Model::State;
  const Slots slots{marks.layout, pass.blocks};
  const Frame<Model> frame(pass.from.layout, 0);
  Kokkos::parallel_for(
      "shockmix::redo_stage_near_marks", slots.all(), KOKKOS_LAMBDA(Index slot) {
        Index b = 0;
        Int3 cell{};
        if (!slots.find(slot, b, cell)) return;
        const MarksAround<Real> marked(marks, b, cell);
        bool touched = false;
        for (int axis = 0; axis < Model::dim; ++axis) touched = touched || marked.any(axis);
        if (!touched) return;

        const Block& block = pass.blocks(b);
        const Index at = pass.from.layout.offset(b, cell);
        State q = frame.load(pass.from.at(at));
        SHOCKMIX_KEEP_LOOP
        for (int axis = 0; axis < Model::dim; ++axis) {
          Vec<State, 5> w;
          Vec<Transfer<Model>, 2> faces;
          SHOCKMIX_KEEP_LOOP
          for (int i = 0; i < 5; ++i) {
            const State there = frame.load(pass.from.at(at + (i - 2) * pass.from.layout.stride[axis]));
            w[i] = turned(Model::primitives(euler.model.close(there)), Model::momentum, axis);
          }
          SHOCKMIX_KEEP_LOOP
          for (int i = 0; i < 2; ++i) {
            faces[i] = marked(axis, i - 1) || marked(axis, i) ? euler.cautious_face(w[i + 1], w[i + 2])
                                                              : euler.face(w[i], w[i + 1], w[i + 2], w[i + 3]);
          }
          const Radius<Real> radius{axis == Model::dim - 1 ? pass.geometry : Geometry::cartesian, &block, axis,
                                    cell[axis]};
          q = mad(Real(-pass.dt * block.per_length[axis]),
                  turned(euler.loss(w[2], faces[0], faces[1], radius), Model::momentum, axis), q);
        }
        q = euler.model.settle(q);
        frame.store(pass.to.at(at),
                    euler.blend(frame.load(pass.start.at(at)), q, admissible(euler.model.close(q)), Real(pass.weight)));
      });
}

}  // namespace shockmix
