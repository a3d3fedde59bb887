// Unsplit wave propagation in 2D (LeVeque 1997; Shyue 1999, Sect. 4), as one fused kernel. Every face is solved
// from the same old state. What a face sends into a cell, corrections included, is split again across the face and
// passed on to the cell's other neighbours. Each cell gathers those parts, so no two lanes write one place.
#pragma once

#include "shockmix/kernels/sweep.hpp"
#include "shockmix/parallel/strip.hpp"
#include "shockmix/riemann/waves/roe.hpp"

namespace shockmix {

template <template <class> class RiemannOf, class Model, class Lanes> class Unsplit {
  using V = typename Lanes::Value;
  using Real = ScalarOf<V>;
  using Riemann = RiemannOf<Model>;
  using State = typename Model::State;
  using Cell = typename Model::WaveCell;
  using Waves = typename Riemann::Waves;

  /// What a face sends into one cell, and the parts of that which move on toward the low and the high side.
  struct Transverse {
    State normal, low, high;
  };

 public:
  using March = Strip<Lanes, words_in<V, Cell> + words_in<V, Waves> + 2 * words_in<V, Transverse>, 5>;

  /// The pass is along y: the kernel works in that frame.
  Unsplit(const Model& model, const KernelArgs<Real>& pass) : model_(model), pass_(pass), frame_(pass.from.layout, 1) {}

  static TileShape tile_shape() { return March::tile(March::team_size()); }
  const KernelArgs<Real>& pass() const { return pass_; }
  static const char* label() { return "shockmix::unsplit"; }

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(const Team& team) const {
    const typename Lanes::Scope scope;
    const Tile tile = pass_.tiles(team);
    const Block& block = pass_.blocks(tile.block);
    const Index stride = pass_.from.layout.stride[1], start = pass_.from.layout.offset(tile.block, tile.cells.first);
    const int n = tile.cells.count[0] + March::lead, height = tile.cells.count[1];
    const CellUpdate<Model> update{model_, V(pass_.dt), V(pass_.dt * block.per_length[1])};
    const V dt_dx_x = V(pass_.dt * block.per_length[0]), half_x = V(0.5) * dt_dx_x, cross = half_x * update.dt_dx;

    March march(team);
    typename March::template Row<Cell> cells(march);
    typename March::template Row<Waves> x_waves(march);
    typename March::template Row<Transverse> rightward(march), finished(march);
    typename March::template Past<Transverse, 1> leftward;
    typename March::template Past<Transverse, 4> x_parts;  // both x faces' gifts to a cell, in the frame of y
    typename March::template Past<Cell, 3> column;
    typename March::template Past<Waves, 3> y_waves;
    typename March::template Past<Transverse, 2> upward;
    typename March::template Past<Transverse, 1> downward;
    Diagnostics<Model> diagnostics(model_, pass_, block, 1);
    const FluxRecorder<Model> seams(pass_, block, tile);

    // Lane i stores column i - lead of row r - 2. It gathers for the column after that one, and derives the cell
    // three columns on in row r.
    for (int r = -ghosts; r < height + ghosts; ++r) {
      const Real* from = pass_.from.at(start) + r * stride - March::lead;
      Real* to = pass_.to.at(start) + (r - 2) * stride - March::lead;
      const auto radius = [&](int row) SHOCKMIX_LAMBDA_INLINE {
        return Radius<V>{pass_.geometry, &block, 1, tile.cells.first[1] + row};
      };
      const bool x_faces = r >= -1 && r <= height, stores = r >= 2;

      const auto derive_cell = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        cells.put(i, update.enter(frame_.load(from + i + 3), radius(r)));
      };
      const auto solve_faces = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        frame_.template prefetch<Lanes>(from + stride + i + 3);
        if (x_faces) x_waves.put(i, Riemann::solve(model_, facing_x(cells.get(i - 1)), facing_x(cells.get(i))));
        column.put(i, cells.get(i - 2));
        if (r >= -1) y_waves.put(i, Riemann::solve(model_, column.template get<1>(i), column.template get<0>(i)));
      };
      const auto spread_faces = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        if (x_faces) {
          spread(three_of(x_waves, i), facing_x(cells.get(i - 2)), facing_x(cells.get(i - 1)), dt_dx_x, leftward,
                 rightward, i);
        }
        frame_.template prefetch<Lanes>(to + i);
        if (r >= 1)
          spread(three_of(y_waves, i), column.template get<2>(i), column.template get<1>(i), update.dt_dx, downward,
                 upward, i);
      };
      const auto gather = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        const int own = i - March::lead + 1;  // the column that the lane gathers for
        if (x_faces && seams.meets(0, {own + 1, r, 0}))
          seams.put(0, {own + 1, r, 0}, leftward.template get<0>(i).normal, rightward.get(i).normal);
        if (r >= 1 && seams.meets(1, {own, r - 1, 0})) {
          const State passed = x_parts.template get<2>(i).high + x_parts.template get<1>(i).low;
          seams.put(1, {own, r - 1, 0}, fma(-half_x, passed, downward.template get<0>(i).normal),
                    fma(half_x, passed, upward.template get<0>(i).normal));
        }
        if (x_faces) {
          const Transverse x = sum(rightward.get(i - 1), leftward.template get<0>(i));
          x_parts.put(i, {turn(x.normal), turn(x.low), turn(x.high)});
        }
        if (!stores) return;
        const Transverse &below = upward.template get<1>(i), &above = downward.template get<0>(i),
                         &x = x_parts.template get<2>(i);
        const Transverse y = sum(below, above);
        // What the x faces pass on is a flux through the y faces, so it shares their areas in a radial run.
        const State q = update.leave(
            frame_.load(from - 2 * stride + i + 1), fma(half_x, x_parts.template get<3>(i).high + x.low, below.normal),
            fma(-half_x, x.high + x_parts.template get<1>(i).low, above.normal), radius(r - 2));
        finished.put(i, {fma(cross, y.high - y.low, fma(-dt_dx_x, x.normal, q)), y.low, y.high});
      };
      const auto store = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        if (stores && seams.meets(0, {i - March::lead + 1, r - 2, 0})) {
          const State passed = turn((V(0.5) * update.dt_dx) * (finished.get(i - 1).high + finished.get(i).low));
          seams.put(0, {i - March::lead + 1, r - 2, 0}, -passed, passed, V(0), true);
        }
        if (!stores || i < March::lead) return;
        const State q = diagnostics.relax(
            fma(cross, finished.get(i).low - finished.get(i - 2).high, finished.get(i - 1).normal), n - i);
        frame_.store(to + i, q);
        const auto cell = model_.cons_to_prim(q);
        diagnostics.check(cell, n - i);
        if (diagnostics.counts()) diagnostics.count(cell, radius(r - 2), n - i);
      };
      Lanes::template chain<true>(team, n, derive_cell, solve_faces, spread_faces, gather, store);
      x_parts.advance();
      column.advance();
      y_waves.advance();
      upward.advance();
    }
    diagnostics.report(team, pass_.count);
  }

 private:
  SHOCKMIX_INLINE static State turn(const State& q) { return rotated(q, Model::momentum, 1); }
  SHOCKMIX_INLINE static Cell facing_x(Cell cell) {
    cell.q = turn(cell.q);
    cell.velocity = rotated(cell.velocity, 0, 1);
    return cell;
  }
  SHOCKMIX_INLINE static Transverse sum(const Transverse& a, const Transverse& b) {
    return {a.normal + b.normal, a.low + b.low, a.high + b.high};
  }

  /// Every solver splits across the face with Roe's linearisation. The nonlinear split that Shyue (1999) gives the
  /// two-shock solver is undefined for limited waves, and breaks mirror symmetry.
  template <class Fans, class Low, class High> SHOCKMIX_INLINE void spread(const Fans& face_waves, const Cell& l,
                                                                           const Cell& r, V dt_dx, Low& low, High& high,
                                                                           int i) const {
    const State flux = correction_flux<Riemann>(model_, face_waves, dt_dx, pass_.resolution);
    const Fluctuations<State> pushes = Riemann::fluctuations(model_, face_waves.here(), flux);
    const auto at = Linearisation<Model>::between(l, r);
    const Fluctuations<Vec<V, 3>> speeds = split_speeds(Vec<V, 3>{at.u[1] - at.c, at.u[1], at.u[1] + at.c});
    const auto across = [&](const State& normal, const State& sent) SHOCKMIX_LAMBDA_INLINE {
      const Vec<V, 2> a = at.template strengths<1>(sent);
      const auto part = [&](const Vec<V, 3>& s) SHOCKMIX_LAMBDA_INLINE {
        return fma(V(1), at.template acoustic<1>((s[0] - s[1]) * a[0], (s[2] - s[1]) * a[1]), s[1] * sent);
      };
      return Transverse{normal, part(speeds.minus), part(speeds.plus)};
    };
    low.put(i, across(pushes.minus, pushes.minus + flux));
    high.put(i, across(pushes.plus, pushes.plus - flux));
  }

  Model model_;
  KernelArgs<Real> pass_;
  Frame<Model> frame_;
};

}  // namespace shockmix
