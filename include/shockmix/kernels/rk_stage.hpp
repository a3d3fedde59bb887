// One stage of the Runge-Kutta method is one fused kernel.
#pragma once

#include "shockmix/kernels/diagnostics.hpp"
#include "shockmix/kernels/euler_step.hpp"
#include "shockmix/kernels/flux_recorder.hpp"
#include "shockmix/parallel/strip.hpp"
#include "shockmix/sources/pressure_floor.hpp"

namespace shockmix {

/// A stage ends `weight` of the way from the step's start to the Euler step's result.
template <class State, class V> SHOCKMIX_INLINE State blended(const State& start, const State& result, V weight) {
  return fma(weight, result - start, start);
}

/// Faces in x and y are each computed once. A ring of planes would not fit into scratch, so in 3D a cell computes
/// both of its z faces itself.
template <class Model, class Lanes> class RkStage {
  using V = typename Lanes::Value;
  using Real = ScalarOf<V>;
  using State = typename Model::State;
  using Cell = typename Model::Cell;
  static constexpr int radius = EulerStep<Model>::radius, ghost_rows = Model::dim > 1 ? radius : 0;
  static constexpr int last_axis = Model::dim - 1, y_axis = min(last_axis, 1);
  static_assert(radius == 2, "the phases below limit one slope to a cell");

 public:
  using March = Strip<Lanes, 2 * words_in<V, State> + words_in<V, FaceFlux<Model>>, 2 * radius>;

  SHOCKMIX_SETUP RkStage(const EulerStep<Model>& euler, const KernelArgs<Real>& args)
      : euler_(euler), args_(args), frame_(args.from.layout.variable_stride, 0) {}

  static TileShape tile_shape() { return March::tile(March::team_size()); }
  const KernelArgs<Real>& args() const { return args_; }
  static const char* label() { return "shockmix::stage"; }

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(const Team& team) const {
    if (args_.reductions.is_halted()) return;
    const typename Lanes::Scope scope;
    const Model& model = euler_.model;
    const Tile tile = args_.tiles(team);
    const Block& block = args_.blocks[tile.block];
    const Vec<Index, 3> stride = args_.from.layout.stride;
    const Real *source = args_.from.at(tile), *start = args_.start + (source - args_.from.data.data);
    Real* target = args_.to.at(tile);
    const int n = tile.cells.count[0] + March::lead, height = tile.cells.count[1];
    const bool blends = args_.weight < 1;
    const auto dt_dx =
        make_vec<Model::dim>([&](int axis) { return args_.template metric<Model>(block, axis).dt_dx(); });

    March march(team);
    typename March::template Row<State> primitives(march), x_slopes(march);
    typename March::template Row<FaceFlux<Model>> x_faces(march);
    typename March::template Past<State, 3> column;  // These primitives are in the frame of y.
    typename March::template Past<State, 2> y_slopes;
    typename March::template Past<State, ghost_rows + 1> x_losses;
    typename March::template Past<FaceFlux<Model>, 2> y_faces;
    Diagnostics<Model> diagnostics(model, args_, tile, last_axis, CourantRule::sum);
    PressureFloor<Model> floor(model, args_.options.min_pressure);
    const FluxRecorder<Model> recorder(args_, block, tile);
    const auto record = [&](int axis, const Int3& face, const auto& flux_of) SHOCKMIX_LAMBDA_INLINE {
      if (Model::dim > 1 && recorder.meets(axis, face))
        recorder.put(axis, face, flux_of().flux, flux_of().flux, flux_of().u);
    };

    // Lane i stores column i - lead of row r - ghost_rows, and reads the cell two columns on in row r.
    for (int r = -ghost_rows; r < height + ghost_rows; ++r) {
      const Index row = r * stride[1] - March::lead, own_row = row - ghost_rows * stride[1];
      const bool live = r >= 0 && r < height;
      const auto primitives_at = [&](Index at) SHOCKMIX_LAMBDA_INLINE {
        return model.primitives(model.cons_to_prim(frame_.load(source + at)));
      };
      const auto metric = [&](int axis, int i) SHOCKMIX_LAMBDA_INLINE {
        return args_.template metric<Model>(block, axis)
            .moved(axis == 0 ? tile.cells.first[0] + i - March::lead : tile.cells.first[1] + r - ghost_rows);
      };

      const auto read_cell = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        const Cell cell = model.cons_to_prim(frame_.load(source + row + i + 2));
        if (live) diagnostics.check(cell, n - 2 - i, March::lead - 2 - i);
        primitives.put(i, model.primitives(cell));
      };
      const auto limit_cell = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        if (live) x_slopes.put(i, euler_.slope(primitives.get(i - 2), primitives.get(i - 1), primitives.get(i)));
        const State w = rotated(primitives.get(i - 2), Model::momentum, y_axis);
        column.put(i, w);
        if (ghost_rows > 0 && r >= 0)
          y_slopes.put(i, euler_.slope(column.template get<2>(i), column.template get<1>(i), w));
      };
      const auto solve_faces = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        if (ghost_rows > 0 && r >= 1 && i >= March::lead) {
          frame_.template prefetch<Lanes>(target + own_row + stride[1] + i);
          y_faces.put(i, face(column.template get<2>(i), y_slopes.template get<1>(i), column.template get<1>(i),
                              y_slopes.template get<0>(i)));
          if (blends) frame_.template prefetch<Lanes>(start + own_row + stride[1] + i);
        }
        if constexpr (ghost_rows > 0) frame_.template prefetch<Lanes>(source + row + stride[1] + i + 2);
        if (live)
          x_faces.put(i, face(primitives.get(i - 2), x_slopes.get(i - 1), primitives.get(i - 1), x_slopes.get(i)));
      };
      const auto finish_cell = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        if (live) record(0, {i - March::lead + 1, r, 0}, [&]() SHOCKMIX_LAMBDA_INLINE { return x_faces.get(i); });
        if (i < March::lead) return;
        if (ghost_rows > 0 && r >= 1)
          record(1, {i - March::lead, r - 1, 0}, [&]() SHOCKMIX_LAMBDA_INLINE { return y_faces.template get<0>(i); });
        if (live)
          x_losses.put(i, euler_.flux_divergence(rotated(column.template get<0>(i), Model::momentum, y_axis),
                                                 x_faces.get(i - 1), x_faces.get(i), metric(0, i)));
        if (r < ghost_rows) return;
        State loss = dt_dx[0] * x_losses.template get<ghost_rows>(i);
        if constexpr (Model::dim > 1) {
          const State net = euler_.flux_divergence(column.template get<2>(i), y_faces.template get<1>(i),
                                                   y_faces.template get<0>(i), metric(1, i));
          loss = loss + dt_dx[1] * rotated(net, Model::momentum, 1);
        }
        if constexpr (Model::dim > 2) {
          typename EulerStep<Model>::Stencil w;
          SHOCKMIX_NO_UNROLL
          for (int k = 0; k < w.size; ++k)
            w[k] = rotated(primitives_at(own_row + i + (k - radius) * stride[2]), Model::momentum, 2);
          const auto faces = euler_.both_faces(w);
          for (int k = 0; k < 2; ++k)
            record(2, {i - March::lead, r - ghost_rows, k}, [&]() SHOCKMIX_LAMBDA_INLINE { return faces[k]; });
          loss = loss + dt_dx[2] * rotated(euler_.flux_divergence(w[radius], faces[0], faces[1], metric(2, i)),
                                           Model::momentum, 2);
        }
        State q = frame_.load(source + own_row + i) - loss;
        if (blends) q = blended(frame_.load(start + own_row + i), q, V(args_.weight));
        q = floor.apply(model.relax(q), n - i);
        frame_.store(target + own_row + i, q);
        if (args_.defer_check) return;
        const Cell cell = model.cons_to_prim(rotated(q, Model::momentum, last_axis));
        diagnostics.check(cell, n - i);
        if (diagnostics.counts()) diagnostics.count(cell, metric(last_axis, i), n - i);
      };
      Lanes::template chain<true>(team, n, read_cell, limit_cell, solve_faces, finish_cell);
      column.advance();
      y_slopes.advance();
      x_losses.advance();
      y_faces.advance();
    }
    args_.reductions.add_floored(floor.cells_raised());
    diagnostics.report(team, args_.takes_totals);
  }

 private:
  /// A call costs a fifth of the speed, and a copy of every flux costs build time, which only the usual cases get.
  template <class... States> SHOCKMIX_INLINE FaceFlux<Model> face(const States&... sides) const {
    if constexpr (Lanes::on_cpu && Model::dim > 1 && Model::n_materials <= 2) return euler_.inlined_face(sides...);
    else return euler_.face(sides...);
  }

  EulerStep<Model> euler_;
  KernelArgs<Real> args_;

  Frame<Model> frame_;
};

}  // namespace shockmix
