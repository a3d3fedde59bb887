// This kernel makes the sweeps along x and y of a 2D grid in one pass over memory. A team moves up a strip, a row at a
// time. It sweeps the row along x, with its neighbours in scratch, and each thread hands its new cell straight to its
// own sweep along y, whose past it keeps in registers. The phases are those of sweep.hpp, with Extras::none:
//
//     lane i, row j     derives cell i - 2, and finishes cell i - 4 along x; then it finishes row j - 2 along y.
#pragma once

#include "shockmix/kernels/diagnostics.hpp"
#include "shockmix/kernels/still_faces.hpp"
#include "shockmix/parallel/strip.hpp"

namespace shockmix {

template <template <class> class RiemannOf, class Model, class Lanes> class StripSweeps {
  using Real = typename Model::Value;
  using Riemann = RiemannOf<Model>;
  using State = typename Model::State;
  using Cell = typename Model::WaveCell;
  using Waves = typename Riemann::Waves;
  static constexpr int radius = wave_propagation_radius;
  static_assert(Model::dim == 2 && Lanes::width == 1);

 public:
  using March = Strip<Lanes, words_in<Real, Cell> + words_in<Real, Waves> + 4 * words_in<Real, State>, 2 * radius>;

  /// The arguments are those of the sweep along y, but from the state before both sweeps.
  SHOCKMIX_SETUP StripSweeps(const Model& model, const KernelArgs<Real>& args)
      : model_(model),
        args_(args),
        in_(args.from.layout.variable_stride, 0, args.variables),
        out_(args.to.layout.variable_stride, 1, args.variables) {}

  static TileShape tile_shape() { return March::tile(March::team_size()); }
  SHOCKMIX_INLINE const KernelArgs<Real>& args() const { return args_; }
  static const char* label() { return "shockmix::sweep_xy"; }

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(const Team& team) const {
    if (args_.reductions.is_halted()) return;
    const Tile tile = args_.tiles(team);
    const Block& block = args_.blocks[tile.block];
    // The registers have no room for these two, so they are worked out where they are used.
    const auto along_x = [&]() SHOCKMIX_LAMBDA_INLINE {
      return Metric<Real>(block, 0, Geometry::cartesian, args_.dt_x());
    };
    const auto along_y = [&]()
                             SHOCKMIX_LAMBDA_INLINE { return Metric<Real>(block, 1, Geometry::cartesian, args_.dt()); };
    const Real* source = args_.from.at(tile) - radius;
    Real* target = args_.to.at(tile) - March::lead;
    Diagnostics<Model, Extras::none> diagnostics(model_, args_, tile, 1);

    March march(team);
    typename March::template Row<Cell> x_cells(march);
    typename March::template Row<Waves> x_waves(march);
    typename March::template Row<State> x_apdq(march);
    typename March::template Past<Cell, 2> y_cells;
    typename March::template Past<Waves, 3> y_waves;
    // The registers have no room for these. The states of the even and the odd rows wait here until they are finished.
    typename March::template Row<State> y_apdq(march), y_even(march), y_odd(march);

    const auto sweep_along_y = [&](int i, int j, const State& entering) SHOCKMIX_LAMBDA_INLINE {
      y_cells.put(i, derive(entering));
      diagnostics.check(y_cells.template get<0>(i), 1);
      y_waves.put(i, solve(y_cells, i, j > -radius));
      const Real dt_dy = along_y().dt_dx();
      const Fluctuations<State> face = limit(y_waves, i, dt_dy, j > 0);
      auto waiting = j % 2 == 0 ? y_even : y_odd;
      const State q = fma(-dt_dy, y_apdq.template get<0>(i) + face.minus, waiting.template get<0>(i));
      y_apdq.put(i, face.plus);
      waiting.put(i, entering);
      if (j < radius) return;
      Real* place = target + (j - radius) * args_.to.layout.stride[1] + i;
      out_.store(place, q);
      if constexpr (Model::n_materials == 1) args_.absent.template store<Real>(place);
      const auto cell = model_.cons_to_prim(q);
      diagnostics.check(cell, 1);
      if (diagnostics.counts()) diagnostics.count(cell, along_y(), 1);
    };

    for (int j = -radius; j < tile.cells.count[1] + radius; ++j) {
      State q{}, amdq{};
      Real dt_dx = 0;
      const auto derive_cell = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        const Real* place = source + j * args_.from.layout.stride[1] + i;
        const State own = in_.load(place);
        in_.template prefetch<Lanes>(place + args_.from.layout.stride[1]);
        x_cells.put(i, derive(own));
      };
      const auto solve_face = [&](int i) SHOCKMIX_LAMBDA_INLINE { x_waves.put(i, solve(x_cells, i, i > 0)); };
      const auto limit_face = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        dt_dx = along_x().dt_dx();
        const Fluctuations<State> face = limit(x_waves, i, dt_dx, i > radius);
        amdq = face.minus;
        x_apdq.put(i, face.plus);
        q = x_cells.template get<radius>(i).q;  // After the barrier, the next row may already be there.
      };
      const auto finish_cell = [&](int i) SHOCKMIX_LAMBDA_INLINE {
        if (i >= March::lead)
          sweep_along_y(i, j, rotated(fma(-dt_dx, x_apdq.template get<1>(i) + amdq, q), Model::momentum, 1));
      };
      Lanes::template chain<true>(team, tile.cells.count[0] + March::lead, derive_cell, solve_face, limit_face,
                                  finish_cell);
      y_cells.advance();
      y_waves.advance();
    }
    diagnostics.report(team, args_.takes_totals);
  }

 private:
  SHOCKMIX_INLINE Cell derive(const State& q) const { return with_sound_speed(model_.cons_to_prim(q)); }

  // The first lanes and rows lack the neighbours that these two need.
  template <class Window> SHOCKMIX_INLINE Waves solve(const Window& cells, int i, bool has_neighbour) const {
    return waves_unless_still<Riemann>(model_, cells.template get<1>(i), cells.template get<0>(i), has_neighbour);
  }
  template <class Window>
  SHOCKMIX_INLINE Fluctuations<State> limit(const Window& waves, int i, Real dt_dx, bool has_neighbours) const {
    if (!has_neighbours || is_still(waves.template get<1>(i))) return {};
    return corrected_fluctuations<Riemann, Extras::none>(model_, three_of(waves, i), dt_dx, args_.options, NoCells{});
  }

  Model model_;
  KernelArgs<Real> args_;
  Frame<Model> in_, out_;
};

}  // namespace shockmix
