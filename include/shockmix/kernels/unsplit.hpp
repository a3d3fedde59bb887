// Unsplit wave propagation in 2D (LeVeque 1997; Shyue 1999, Sect. 4) is one fused kernel. Every face is solved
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

  /// This is what a face sends into one cell, and the parts of that which move on toward the low and the high side.
  struct Transverse {
    State normal, low, high;
  };

 public:
  using March = Strip<Lanes, words_in<V, Cell> + words_in<V, Waves> + 2 * words_in<V, Transverse>, 5>;

  /// The kernel works in the frame of y.
  SHOCKMIX_SETUP Unsplit(const Model& model, const KernelArgs<Real>& args)
      : model_(model), args_(args), frame_(args.from.layout.variable_stride, 1) {}

  static TileShape tile_shape() { return March::tile(March::team_size()); }
  const KernelArgs<Real>& args() const { return args_; }
  static const char* label() { return "shockmix::unsplit"; }

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(const Team& team) const {
    if (args_.reductions.is_halted()) return;
    const typename Lanes::Scope scope;
    const Tile tile = args_.tiles(team);
    const Block& block = args_.blocks[tile.block];
    const Index stride = args_.from.layout.stride[1];
    const int n = tile.cells.count[0] + March::lead, height = tile.cells.count[1];
    const CellUpdate<Model> update{model_, V(args_.dt())};
    const Metric<V> first_row = args_.template metric<Model>(block, 1).moved(tile.cells.first[1]);
    const V dt_dx = args_.template metric<Model>(block, 0).dt_dx(), dt_dy = first_row.dt_dx();
    const V half_x = V(0.5) * dt_dx, cross = half_x * dt_dy;

    March march(team);
    typename March::template Row<Cell> cells(march);
    typename March::template Row<Waves> x_waves(march);
    typename March::template Row<Transverse> x_apdq(march), finished(march);
    typename March::template Past<Transverse, 1> x_amdq;
    typename March::template Past<Transverse, 4> x_parts;  // These come from both x faces, in the frame of y.
    typename March::template Past<Cell, 3> column;
    typename March::template Past<Waves, 3> y_waves;
    typename March::template Past<Transverse, 2> y_apdq;
    typename March::template Past<Transverse, 1> y_amdq;
    Diagnostics<Model> diagnostics(model_, args_, tile, 1);
    PressureFloor<Model> floor(model_, args_.options.min_pressure);
    const FluxRecorder<Model> recorder(args_, block, tile);

    // Lane i stores column i - lead of row r - 2. It gathers for the column after that one, and derives the cell
    // three columns on in row r.
    for (int r = -wave_propagation_radius; r < height + wave_propagation_radius; ++r) {
      const Real* from = args_.from.at(tile) + r * stride - March::lead;
      Real* to = args_.to.at(tile) + (r - 2) * stride - March::lead;

      const bool x_faces = r >= -1 && r <= height, stores = r >= 2;
      // A GPU computes on rubbish in the first rows, as a branch would keep the old records in registers.
      constexpr bool always = !Lanes::on_cpu;

      const auto derive_cell = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        cells.put(i, update.enter(frame_.load(from + i + 3), first_row.moved(r)));
      };
      const auto solve_faces = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        frame_.template prefetch<Lanes>(from + stride + i + 3);
        if (x_faces || always)
          x_waves.put(i, Riemann::solve(model_, facing_x(cells.get(i - 1)), facing_x(cells.get(i))));
        column.put(i, cells.get(i - 2));
        if (r >= -1 || always)
          y_waves.put(i, Riemann::solve(model_, column.template get<1>(i), column.template get<0>(i)));
      };
      const auto split_faces = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        if (x_faces || always) {
          solve_transverse(three_of(x_waves, i), facing_x(cells.get(i - 2)), facing_x(cells.get(i - 1)), dt_dx, x_amdq,
                           x_apdq, i);
        }
        frame_.template prefetch<Lanes>(to + i);
        if (r >= 1 || always)
          solve_transverse(three_of(y_waves, i), column.template get<2>(i), column.template get<1>(i), dt_dy, y_amdq,
                           y_apdq, i);
      };
      const auto gather = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        const int own = i - March::lead + 1;  // The lane gathers for this column.
        if (x_faces && recorder.meets(0, {own + 1, r, 0}))
          recorder.put(0, {own + 1, r, 0}, x_amdq.template get<0>(i).normal, x_apdq.get(i).normal);
        if (r >= 1 && recorder.meets(1, {own, r - 1, 0})) {
          const State passed = x_parts.template get<2>(i).high + x_parts.template get<1>(i).low;
          recorder.put(1, {own, r - 1, 0}, fma(-half_x, passed, y_amdq.template get<0>(i).normal),
                       fma(half_x, passed, y_apdq.template get<0>(i).normal));
        }
        if (x_faces || always) {
          const Transverse x = sum(x_apdq.get(i - 1), x_amdq.template get<0>(i));
          x_parts.put(i, {turn(x.normal), turn(x.low), turn(x.high)});
        }
        if (!stores) return;
        const Transverse &below = y_apdq.template get<1>(i), &above = y_amdq.template get<0>(i),
                         &x = x_parts.template get<2>(i);
        const Transverse y = sum(below, above);
        // What the x faces pass on is a flux through the y faces, so it shares their areas in a radial run.
        const State q = update.leave(
            frame_.load(from - 2 * stride + i + 1), fma(half_x, x_parts.template get<3>(i).high + x.low, below.normal),
            fma(-half_x, x.high + x_parts.template get<1>(i).low, above.normal), first_row.moved(r - 2));
        finished.put(i, {fma(cross, y.high - y.low, fma(-dt_dx, x.normal, q)), y.low, y.high});
      };
      const auto store = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        if (stores && recorder.meets(0, {i - March::lead + 1, r - 2, 0})) {
          const State passed = turn((V(0.5) * dt_dy) * (finished.get(i - 1).high + finished.get(i).low));
          recorder.put(0, {i - March::lead + 1, r - 2, 0}, -passed, passed, V(0), true);
        }
        if (!stores || i < March::lead) return;
        const State q = floor.apply(
            model_.relax(fma(cross, finished.get(i).low - finished.get(i - 2).high, finished.get(i - 1).normal)),
            n - i);
        frame_.store(to + i, q);
        const auto cell = model_.cons_to_prim(q);
        diagnostics.check(cell, n - i);
        if (diagnostics.counts()) diagnostics.count(cell, first_row.moved(r - 2), n - i);
      };
      Lanes::template chain<true>(team, n, derive_cell, solve_faces, split_faces, gather, store);
      x_parts.advance();
      column.advance();
      y_waves.advance();
      y_apdq.advance();
    }
    args_.reductions.add_floored(floor.cells_raised());
    diagnostics.report(team, args_.takes_totals);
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
  template <class Faces, class Low, class High> SHOCKMIX_INLINE void solve_transverse(const Faces& faces, const Cell& l,
                                                                                      const Cell& r, V dt_dx, Low& low,
                                                                                      High& high, int i) const {
    const State flux = correction_flux<Riemann>(model_, faces, dt_dx, args_.options, NoCells{});
    const Fluctuations<State> normal_parts = Riemann::fluctuations(model_, faces.here(), flux);
    const auto at = Linearisation<Model>::between(l, r);
    const Fluctuations<Vec<V, 3>> speeds = split_speeds(Vec<V, 3>{at.u[1] - at.c, at.u[1], at.u[1] + at.c});
    const auto across = [&](const State& normal, const State& sent) SHOCKMIX_LAMBDA_INLINE {
      const Vec<V, 2> a = at.template strengths<1>(sent);
      const auto part = [&](const Vec<V, 3>& s) SHOCKMIX_LAMBDA_INLINE {
        return fma(V(1), at.template acoustic<1>((s[0] - s[1]) * a[0], (s[2] - s[1]) * a[1]), s[1] * sent);
      };
      return Transverse{normal, part(speeds.minus), part(speeds.plus)};
    };
    low.put(i, across(normal_parts.minus, normal_parts.minus + flux));
    high.put(i, across(normal_parts.plus, normal_parts.plus - flux));
  }

  Model model_;
  KernelArgs<Real> args_;
  Frame<Model> frame_;
};

}  // namespace shockmix
