// One sweep of dimensional splitting, as one fused kernel. A team marches through its tile, derives each cell once,
// solves each face once, limits, and writes the new state. Waves never reach main memory.
#pragma once

#include "shockmix/kernels/cell_update.hpp"
#include "shockmix/kernels/diagnostics.hpp"
#include "shockmix/kernels/flux_recorder.hpp"
#include "shockmix/parallel/march.hpp"

namespace shockmix {

/// A `Plain` sweep leaves out curved geometry, THINC, Tait liquids and the least pressure. On a GPU that code would
/// take registers even while it does not run.
template <template <class> class RiemannOf, class Model, class Lanes, template <class, int, int> class MarchOf,
          bool Plain>
class Sweep {
  using V = typename Lanes::Value;
  using Real = ScalarOf<V>;
  using Riemann = RiemannOf<Model>;
  using State = typename Model::State;
  using Cell = typename Model::WaveCell;
  using Waves = typename Riemann::Waves;

 public:
  using March = MarchOf<Lanes, words_in<V, Cell> + words_in<V, Waves> + words_in<V, State>, words_in<V, Waves>>;

  Sweep(const Model& model, const KernelArgs<Real>& pass)
      : model_(model),
        pass_(pass),
        in_(pass.from.layout, pass.axis, pass.sole),
        out_(pass.to.layout, pass.axis, pass.sole) {}

  static TileShape tile_shape(int axis) { return March::tile(axis, March::team_size()); }

  const KernelArgs<Real>& pass() const { return pass_; }
  const char* label() const {
    return pass_.axis == 0 ? "shockmix::sweep_x" : pass_.axis == 1 ? "shockmix::sweep_y" : "shockmix::sweep_z";
  }

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    if (pass_.reductions.halted_before(pass_.number)) return;
    const typename Lanes::Scope scope;
    const Tile tile = pass_.tiles(team);
    march_through(team, tile, pass_.from.at(tile), pass_.to.at(tile));
  }

  /// `source` and `target` point to the tile's first cell, in the layouts of the pass's two fields.
  SHOCKMIX_COLD SHOCKMIX_FLATTEN void march_through(const Team& team, const Tile& tile, const Real* source,
                                                    Real* target) const {
    const int axis = !March::across ? 0 : Model::dim == 2 ? 1 : pass_.axis, length = component(tile.cells.count, axis);
    const Block& block = pass_.blocks(tile.block);
    const Index in_step = March::across ? component(pass_.from.layout.stride, axis) : 1;
    const Index out_step = March::across ? component(pass_.to.layout.stride, axis) : 1;
    const Index in_ahead = March::ahead(pass_.from.layout, axis), out_ahead = March::ahead(pass_.to.layout, axis);
    const CellUpdate<Model, may_be_radial> update{model_, V(pass_.dt), V(pass_.dt * block.per_length[axis])};

    March march(team);
    typename March::template Window<Cell, 2> cells(march);
    typename March::template Window<Waves, 3> face_waves(march);
    typename March::template Window<State, 2> upward(march);  // what each face takes from the cell above it
    typename March::template Own<State> downward;
    Diagnostics<Model, Plain> diagnostics(model_, pass_, block, axis);

    March::for_each_lane_set(tile.cells.count, [&](const Int3& corner, int width) SHOCKMIX_LAMBDA_INLINE {
      // In each round, lane 0 finishes cell k. For that it derives cell k + 2, solves the face below that cell, and
      // limits the face below that one. The first rounds only fill the windows; a GPU computes on rubbish in them, as
      // a branch would keep the old records in registers.
      for (int k = March::first; k < length; k += March::step) {
        const int n = March::across ? width : min(int(March::step), length - k);
        const Real* from = source + pass_.from.layout.shift(corner) + k * in_step;
        Real* to = target + pass_.to.layout.shift(corner) + k * out_step;
        const auto radius = [&](int i, int offset) SHOCKMIX_LAMBDA_INLINE {
          return Radius<V>{pass_.geometry, &block, axis,
                           component(tile.cells.first, axis) + k + offset + (March::across ? 0 : i)};
        };

        const auto derive_cell = [&](int i) SHOCKMIX_LAMBDA_INLINE {
          const Cell cell = update.enter(in_.load(from + 2 * in_step + i), radius(i, 2));
          if (March::across && Lanes::on_cpu && pass_.from_is_cached) diagnostics.check(cell, n - i);
          cells.put(i, cell);
        };
        const auto solve_face = [&](int i) SHOCKMIX_LAMBDA_INLINE {
          if (March::across && Lanes::on_cpu && k < -3) return;
          if (!pass_.from_is_cached) in_.template prefetch<Lanes>(from + 2 * in_step + in_ahead + i);
          face_waves.put(i, Riemann::solve(model_, cells.template get<1>(i), cells.template get<0>(i)));
        };
        const auto limit_face = [&](int i) SHOCKMIX_LAMBDA_INLINE {
          if (March::across && Lanes::on_cpu && k < -1) return;
          if (!pass_.to_is_cached) out_.template prefetch<Lanes>(to + out_ahead + i);
          const auto state_at = [&](int side) SHOCKMIX_LAMBDA_INLINE {
            // A GPU's first rounds lie below the ghost rows, where there may be no memory.
            const int row = March::across && !Lanes::on_cpu ? max(side, -ghosts - k) : side;
            return in_.load(from + row * in_step + i);
          };
          const auto keep = [&](const Fluctuations<State>& push) SHOCKMIX_LAMBDA_INLINE {
            downward.put(i, push.minus);
            upward.put(i, push.plus);
          };
          const auto faces = three_of(face_waves, i);
          if constexpr (Plain && Lanes::on_cpu) {  // most packs are, and then take a seventh fewer instructions
            if (all(faces.here().speed[0] < V(0) && faces.here().speed[2] > V(0))) {
              const State flux = correction_flux<Riemann, false, true>(model_, faces, update.dt_dx, pass_.resolution);
              return keep(Riemann::template fluctuations<true>(model_, faces.here(), flux));
            }
          }
          const State flux = correction_flux<Riemann, !Plain>(model_, faces, update.dt_dx, pass_.resolution, state_at);
          keep(Riemann::fluctuations(model_, faces.here(), flux));
        };
        const auto finish_cell = [&](int i) SHOCKMIX_LAMBDA_INLINE {
          if (k + (March::across ? 0 : i) < 0) return;
          const State q = diagnostics.relax(
              update.leave(in_.load(from + i), upward.template get<1>(i), downward.template get<0>(i), radius(i, 0)),
              n - i);
          out_.store(to + i, q);
          if (!March::across && pass_.to_is_cached) return;  // the next sweep checks it
          const auto cell = model_.cons_to_prim(q);
          diagnostics.check(cell, n - i);
          if (may_be_last && diagnostics.counts()) diagnostics.count(cell, radius(i, 0), n - i);
        };
        Lanes::template chain<!March::across>(team, n, derive_cell, solve_face, limit_face, finish_cell);
        if constexpr (Model::dim > 1) {
          const FluxRecorder<Model> seams(pass_, block, tile);
          const auto face = [&](int i) SHOCKMIX_LAMBDA_INLINE {
            return corner + Int3{axis == 0 ? k + 1 + i : i, axis == 1 ? k + 1 : 0, axis == 2 ? k + 1 : 0};
          };
          if (seams.meets(axis, face(0), n)) {
            Lanes::each(team, n, [&](int i) SHOCKMIX_LAMBDA_INLINE {
              if (seams.meets(axis, face(i)))
                seams.put(axis, face(i), downward.template get<0>(i), upward.template get<0>(i));
            });
          }
        }
        if (!March::moves_on(k, length)) continue;
        cells.advance();
        face_waves.advance();
        upward.advance();
      }
    });
    diagnostics.report(team, may_be_last && pass_.count);
  }

 private:
  static constexpr bool may_be_last = March::across || Model::axes == 1;
  static constexpr bool may_be_radial = !Plain && Model::dim == (March::across ? 2 : 1);

  Model model_;
  KernelArgs<Real> pass_;
  Frame<Model> in_, out_;
};

}  // namespace shockmix
