// One stage of the Runge-Kutta method, as one fused kernel.
#pragma once

#include "shockmix/kernels/diagnostics.hpp"
#include "shockmix/kernels/euler_step.hpp"
#include "shockmix/kernels/flux_recorder.hpp"
#include "shockmix/parallel/strip.hpp"

namespace shockmix {

/// A stage ends `weight` of the way from the step's start to the Euler step's result.
template <class State, class V> SHOCKMIX_INLINE State blended(const State& start, const State& result, V weight) {
  return fma(weight, result - start, start);
}

/// Faces in x and y are each computed once. A ring of planes would not fit into scratch, so in 3D a cell computes
/// both of its z faces itself.
template <class Model, class Lanes> class Stage {
  using V = typename Lanes::Value;
  using Real = ScalarOf<V>;
  using State = typename Model::State;
  using Cell = typename Model::Cell;
  static constexpr int rim = Model::dim > 1 ? ghosts : 0, last_axis = Model::dim - 1, y_axis = min(last_axis, 1);

 public:
  using March = Strip<Lanes, 2 * words_in<V, State> + words_in<V, FaceFlux<Model>>, 4>;

  Stage(const EulerStep<Model>& euler, const KernelArgs<Real>& pass, const RkStage<Real>& blend)
      : euler_(euler), pass_(pass), blend_(blend), frame_(pass.from.layout, 0) {}

  static TileShape tile_shape() { return March::tile(March::team_size()); }
  const KernelArgs<Real>& pass() const { return pass_; }
  static const char* label() { return "shockmix::stage"; }

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(const Team& team) const {
    if (pass_.reductions.halted_before(pass_.number)) return;
    const typename Lanes::Scope scope;
    const Model& model = euler_.model;
    const Tile tile = pass_.tiles(team);
    const Block& block = pass_.blocks(tile.block);
    const Vec<Index, 3> stride = pass_.from.layout.stride;
    const Real *source = pass_.from.at(tile), *start = blend_.start.at(tile);
    Real* target = pass_.to.at(tile);
    const int n = tile.cells.count[0] + March::lead, height = tile.cells.count[1];
    const auto dt_dx = make_vec<Model::dim>([&](int axis) { return V(pass_.dt * block.per_length[axis]); });

    March march(team);
    typename March::template Row<State> primitives(march), x_slopes(march);
    typename March::template Row<FaceFlux<Model>> x_faces(march);
    typename March::template Past<State, 3> column;  // primitives, in the frame of y
    typename March::template Past<State, 2> y_slopes;
    typename March::template Past<State, rim + 1> x_losses;
    typename March::template Past<FaceFlux<Model>, 2> y_faces;
    Diagnostics<Model> diagnostics(model, pass_, block, last_axis, true);
    const FluxRecorder<Model> seams(pass_, block, tile);
    const auto record = [&](int axis, const Int3& face, const auto& transfer) SHOCKMIX_LAMBDA_INLINE {
      if (Model::dim > 1 && seams.meets(axis, face))
        seams.put(axis, face, transfer().flux, transfer().flux, transfer().u);
    };

    // Lane i stores column i - lead of row r - rim, and reads the cell two columns on in row r.
    for (int r = -rim; r < height + rim; ++r) {
      const Index row = r * stride[1] - March::lead, own_row = row - rim * stride[1];
      const bool live = r >= 0 && r < height;
      const auto primitives_at = [&](Index at) SHOCKMIX_LAMBDA_INLINE {
        return Model::primitives(model.cons_to_prim(frame_.load(source + at)));
      };
      const auto radius = [&](int axis, int i) SHOCKMIX_LAMBDA_INLINE {
        return Radius<V>{axis == last_axis ? pass_.geometry : Geometry::cartesian, &block, axis,
                         axis == 0 ? tile.cells.first[0] + i - March::lead : tile.cells.first[1] + r - rim};
      };

      const auto read_cell = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        const Cell cell = model.cons_to_prim(frame_.load(source + row + i + 2));
        if (live) diagnostics.check(cell, n - 2 - i, March::lead - 2 - i);
        primitives.put(i, Model::primitives(cell));
      };
      const auto limit_cell = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        if (live) x_slopes.put(i, euler_.slope(primitives.get(i - 2), primitives.get(i - 1), primitives.get(i)));
        const State w = rotated(primitives.get(i - 2), Model::momentum, y_axis);
        column.put(i, w);
        if (rim > 0 && r >= 0) y_slopes.put(i, euler_.slope(column.template get<2>(i), column.template get<1>(i), w));
      };
      const auto solve_faces = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        if (rim > 0 && r >= 1 && i >= March::lead) {
          frame_.template prefetch<Lanes>(target + own_row + stride[1] + i);
          y_faces.put(i, face(column.template get<2>(i), y_slopes.template get<1>(i), column.template get<1>(i),
                              y_slopes.template get<0>(i)));
          if (pass_.number > 0) frame_.template prefetch<Lanes>(start + own_row + stride[1] + i);
        }
        if constexpr (rim > 0) frame_.template prefetch<Lanes>(source + row + stride[1] + i + 2);
        if (live)
          x_faces.put(i, face(primitives.get(i - 2), x_slopes.get(i - 1), primitives.get(i - 1), x_slopes.get(i)));
      };
      const auto finish_cell = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        if (live) record(0, {i - March::lead + 1, r, 0}, [&]() SHOCKMIX_LAMBDA_INLINE { return x_faces.get(i); });
        if (i < March::lead) return;
        if (rim > 0 && r >= 1)
          record(1, {i - March::lead, r - 1, 0}, [&]() SHOCKMIX_LAMBDA_INLINE { return y_faces.template get<0>(i); });
        if (live)
          x_losses.put(i, euler_.loss(rotated(column.template get<0>(i), Model::momentum, y_axis), x_faces.get(i - 1),
                                      x_faces.get(i), radius(0, i)));
        if (r < rim) return;
        State loss = dt_dx[0] * x_losses.template get<rim>(i);
        if constexpr (Model::dim > 1) {
          const State net = euler_.loss(column.template get<2>(i), y_faces.template get<1>(i),
                                        y_faces.template get<0>(i), radius(1, i));
          loss = loss + dt_dx[1] * rotated(net, Model::momentum, 1);
        }
        if constexpr (Model::dim > 2) {
          Vec<State, 5> w;
          SHOCKMIX_NO_UNROLL
          for (int k = 0; k < 5; ++k)
            w[k] = rotated(primitives_at(own_row + i + (k - 2) * stride[2]), Model::momentum, 2);
          const auto faces = euler_.both_faces(w);
          for (int k = 0; k < 2; ++k)
            record(2, {i - March::lead, r - rim, k}, [&]() SHOCKMIX_LAMBDA_INLINE { return faces[k]; });
          loss = loss + dt_dx[2] * rotated(euler_.loss(w[2], faces[0], faces[1], radius(2, i)), Model::momentum, 2);
        }
        State q = frame_.load(source + own_row + i) - loss;
        if (pass_.number > 0) q = blended(frame_.load(start + own_row + i), q, V(blend_.weight));
        q = diagnostics.relax(q, n - i);
        frame_.store(target + own_row + i, q);
        if (blend_.defer_check) return;
        const Cell cell = model.cons_to_prim(rotated(q, Model::momentum, last_axis));
        diagnostics.check(cell, n - i);
        if (diagnostics.counts()) diagnostics.count(cell, radius(last_axis, i), n - i);
      };
      Lanes::template chain<true>(team, n, read_cell, limit_cell, solve_faces, finish_cell);
      column.advance();
      y_slopes.advance();
      x_losses.advance();
      y_faces.advance();
    }
    diagnostics.report(team, pass_.count);
  }

 private:
  /// A call costs a fifth of the speed, and a copy of every flux costs build time, which only the usual cases get.
  template <class... States> SHOCKMIX_INLINE FaceFlux<Model> face(const States&... sides) const {
    if constexpr (Lanes::on_cpu && Model::dim > 1 && Model::n_materials <= 2) return euler_.inlined_face(sides...);
    else return euler_.face(sides...);
  }

  EulerStep<Model> euler_;
  KernelArgs<Real> pass_;
  RkStage<Real> blend_;
  Frame<Model> frame_;
};

}  // namespace shockmix
