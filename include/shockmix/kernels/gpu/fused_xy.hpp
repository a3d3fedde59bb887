// This kernel makes the sweeps along x and y of a 2D grid in one pass over memory, with Extras::none. A team moves up a
// strip, a row at a time. Each thread has one column, and the faces on the low sides of its cell. It sweeps that cell
// along x, with its neighbours in scratch, and hands it straight to its own sweep along y, which finishes the cell two
// rows below. The two columns at either end of a strip only supply the others.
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

  /// This is all that a face asks of the faces beside it.
  struct Strengths {
    decltype(Waves::left) left;
    decltype(Waves::contact) contact;
    decltype(Waves::right) right;
  };

 public:
  using March =
      Strip<Lanes, words_in<Real, Cell> + 2 * words_in<Real, Strengths> + 3 * words_in<Real, State>, 2 * radius>;
  static_assert(March::team_size() <= March::chunk, "Every thread has a lane in the scratch.");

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
    const Metric<Real> along_y(block, 1, Geometry::cartesian, args_.dt());
    const Real dt_dx = Metric<Real>(block, 0, Geometry::cartesian, args_.dt_x()).dt_dx(), dt_dy = along_y.dt_dx();
    // The threads beyond the last column repeat it, which spares every phase a branch.
    const int i = team.team_rank(), last = tile.cells.count[0] + 2 * radius - 1;
    const bool is_in_tile = i >= radius && i + radius <= last;
    Diagnostics<Model, Extras::none> diagnostics(model_, args_, tile, 1);

    March march(team);
    // Both sweeps put their newest cell and face here. The one along y does so only to free its registers.
    typename March::template Row<Cell> cells(march);
    typename March::template Row<Strengths> strengths(march);
    typename March::template Row<State> x_amdq(march);

    const auto sweep_along_x = [&](const Cell& cell) SHOCKMIX_LAMBDA_INLINE {
      cells.put(i, cell);
      Lanes::wait(team, 0);
      const Face face = solve(cells.get(max(i - 1, 0)), cell, true);
      strengths.put(i, strengths_of(face.waves));
      Lanes::wait(team, 1);
      const Fluctuations<State> flow =
          limit({face.waves, face.moves && i < last}, dt_dx,
                [&](bool forward) SHOCKMIX_LAMBDA_INLINE { return strengths.get(forward ? i - 1 : i + 1); });
      x_amdq.put(i, flow.minus);
      Lanes::wait(team, 2);
      return fma(-dt_dx, flow.plus + x_amdq.get(min(i + 1, last)), cells.template get<0>(i).q);
    };

    // These are the last cell along y and the face below it, and what is left of the cell and the face before those.
    Cell y_cell{};
    Face y_face{};
    typename March::template Row<Strengths> y_strengths(march);
    typename March::template Row<State> y_apdq(march), y_state(march);

    const auto sweep_along_y = [&](const State& entering, bool has_neighbour) SHOCKMIX_LAMBDA_INLINE {
      const Cell cell = derive(entering);
      diagnostics.check(cell, count_of(is_in_tile));
      const Face face = solve(y_cell, cell, has_neighbour);
      cells.put(i, cell);
      strengths.put(i, strengths_of(face.waves));
      const State q = y_state.template get<0>(i);
      y_state.put(i, y_cell.q);
      const Fluctuations<State> flow = limit(y_face, dt_dy, [&](bool forward) SHOCKMIX_LAMBDA_INLINE {
        return (forward ? y_strengths : strengths).template get<0>(i);
      });
      y_strengths.put(i, strengths_of(y_face.waves));
      const Strengths newest = strengths.template get<0>(i);
      y_face = {{face.waves.speed, newest.left, newest.contact, newest.right, face.waves.basis}, face.moves};
      y_cell = cells.template get<0>(i);
      const State apdq = y_apdq.template get<0>(i);
      y_apdq.put(i, flow.plus);
      return fma(-dt_dy, apdq + flow.minus, q);
    };

    const Index in_step = args_.from.layout.stride[1], out_step = args_.to.layout.stride[1];
    const Real* source = args_.from.at(tile) + (min(i, last) - radius) - radius * in_step;
    Real* target = args_.to.at(tile) + (i - radius) - 2 * radius * out_step;
    const int end = tile.cells.count[1] + radius;
    State next = in_.load(source);
    for (int j = -radius; j < end; ++j, target += out_step) {
      const State between = sweep_along_x(derive(next));
      if (j + 1 < end) next = in_.load(source += in_step);  // It has the whole sweep along y to arrive.
      const State q = sweep_along_y(rotated(between, Model::momentum, 1), j > -radius);
      if (j < radius || !is_in_tile) continue;
      out_.store(target, q);
      if constexpr (Model::n_materials == 1) args_.absent.template store<Real>(target);
      const auto finished = model_.cons_to_prim(q);
      diagnostics.check(finished, 1);
      if (diagnostics.counts()) diagnostics.count(finished, along_y, 1);
    }
    diagnostics.report(team, args_.takes_totals);
  }

 private:
  struct Face {
    Waves waves;
    bool moves;
  };

  SHOCKMIX_INLINE Cell derive(const State& q) const { return with_sound_speed(model_.cons_to_prim(q)); }
  SHOCKMIX_INLINE static Strengths strengths_of(const Waves& waves) { return {waves.left, waves.contact, waves.right}; }

  SHOCKMIX_INLINE Face solve(const Cell& l, const Cell& r, bool is_wanted) const {
    if (is_wanted && differ<Model>(l, r)) return {Riemann::solve(model_, l, r), true};
    SHOCKMIX_RELOAD;  // This keeps the zeros in their own branch. Otherwise every face would start with them.
    return {};
  }

  /// upwind(true) gives the strengths of the face below, and upwind(false) those of the face above. So a wave chooses
  /// an address, which takes fewer instructions than a choice of each of its numbers.
  template <class Upwind>
  SHOCKMIX_INLINE Fluctuations<State> limit(const Face& face, Real dt_dx, const Upwind& upwind) const {
    if (!face.moves) {
      SHOCKMIX_RELOAD;
      return {};
    }
    const Waves& waves = face.waves;
    const Vec<Real, 3>& speed = waves.speed;
    const Strengths upstream = {upwind(speed[0] >= 0).left, upwind(speed[1] >= 0).contact, upwind(speed[2] >= 0).right};
    // This is correction_flux(), with one branch on the limiter for all three waves.
    const auto limited = from_words<Strengths>(
        shockmix::limit(args_.options.limiter, words_of<Real>(strengths_of(waves)), words_of<Real>(upstream)));
    const State flux = Riemann::combine(model_, waves, correction_weight(speed[0], dt_dx) * limited.left,
                                        correction_weight(speed[1], dt_dx) * limited.contact,
                                        correction_weight(speed[2], dt_dx) * limited.right);
    if (speed[0] < 0 && speed[2] > 0) return Riemann::template fluctuations<true>(model_, waves, flux);
    return Riemann::fluctuations(model_, waves, flux);
  }

  Model model_;
  KernelArgs<Real> args_;
  Frame<Model> in_, out_;
};

}  // namespace shockmix
