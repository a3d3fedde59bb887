// A solver that keeps contacts sharp damps nothing along a shock that lies on a line of the grid, and behind a strong
// one, stripes grow from round-off (Quirk 1994). The shock fix lets the cells inside such a shock share their states
// with their neighbours along it, as an HLL flux would. That conserves, and does nothing to a plane shock.
//
// It reads only masses, momenta and the energy, so one kernel serves every model. Few cells change, so a first pass
// writes those to another copy and marks the rest, and a second pass brings them back.
#pragma once

#include "shockmix/kernels/kernel_args.hpp"
#include "shockmix/models/materials.hpp"

namespace shockmix {

template <class Real> struct ShockFixArgs {
  KernelArgs<Real> args;
  int momentum;  ///< the first variable after the masses
  EnergyOffset offset;

  /// The first variable of a cell that does not change holds this.
  static constexpr double unchanged = -largest<Real>;
};

template <class Real> struct SmoothAlongShocks : ShockFixArgs<Real> {
  using Lanes = DefaultLanes<Real>;
  using V = typename Lanes::Value;
  using ShockFixArgs<Real>::args;
  using ShockFixArgs<Real>::momentum;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    if (args.reductions.is_halted()) return;
    const typename Lanes::Scope scope;
    const Tile tile = args.tiles(team);
    const Layout& layout = args.from.layout;
    for (int j = 0; j < tile.cells.count[1]; ++j) {
      const Index row = layout.offset(tile.block, tile.cells.first + Int3{0, j, 0});
      Lanes::each(team, tile.cells.count[0], [&](int i) SHOCKMIX_LAMBDA_INLINE {
        const Real* cell = &args.from.data[row + i];
        V steepest = V(0);
        for (int axis = 0; axis < layout.dim; ++axis) {
          const V low = density<V>(cell - component(layout.stride, axis));
          const V high = density<V>(cell + component(layout.stride, axis));
          steepest = max(steepest, fma(V(-least_compression), min(low, high), max(low, high)));
        }
        Memory<V>::store(&args.to.data[row + i], V(this->unchanged));
        if (!SHOCKMIX_UNLIKELY(any(steepest > V(0)))) return;
        for (int lane = 0; lane < min(Lanes::width, tile.cells.count[0] - i); ++lane) {
          if (Memory<V>::lane(steepest, lane) > 0) smooth(tile.block, tile.cells.first + Int3{i + lane, j, 0});
        }
      });
    }
  }

 private:
  /// A cell is inside a shock if the density rises by this factor from its one neighbour to the other.
  static constexpr double least_compression = 1.3;
  /// A face passes at most this part of its jump, so that the new state is a mean of the old ones.
  static constexpr double most_weight = 0.125;

  template <class W> SHOCKMIX_INLINE W density(const Real* cell) const {
    W rho = Memory<W>::load(cell);
    for (int k = 1; k < momentum; ++k) rho += Memory<W>::load(cell + k * args.from.layout.variable_stride);
    return rho;
  }

  SHOCKMIX_INLINE static Real ramp(Real x, double from, double to) {
    return clamp((x - Real(from)) / Real(to - from), Real(0), Real(1));
  }

  struct Gas {
    Real rho, u, e;
  };
  SHOCKMIX_INLINE Gas gas_in(const Real* cell, int axis) const {
    const Layout& layout = args.from.layout;
    const Real* rho_u = cell + momentum * layout.variable_stride;
    const Real rho = density<Real>(cell), volume = 1 / rho;
    Real kinetic = 0;
    for (int d = 0; d < layout.dim; ++d) kinetic += square(rho_u[d * layout.variable_stride] * volume) / 2;
    const Real* stored = rho_u + layout.dim * layout.variable_stride;
    Real energy = *stored + Real(this->offset.constant);
    for (int k = 1; is_single<Real> && momentum + layout.dim + k < layout.n_vars; ++k)
      energy += Real(this->offset.per_fraction[k - 1]) * stored[k * layout.variable_stride];
    return {rho, rho_u[axis * layout.variable_stride] * volume, energy * volume - kinetic};
  }

  struct Shock {
    Real strength;  ///< from 0 to 1
    Real jump;      ///< in density
  };
  /// Across a shock, du^2/de = dp/p with the mean pressure, whatever the material. Across a contact it is zero.
  SHOCKMIX_INLINE Shock shock_in(const Real* cell, int axis) const {
    const Index step = component(args.from.layout.stride, axis);
    const Gas low = gas_in(cell - step, axis), high = gas_in(cell + step, axis);
    if (!(low.u > high.u)) return {0, 0};
    const Real compression = max(low.rho, high.rho) / min(low.rho, high.rho);
    const Real rise = square(low.u - high.u) / max(abs(high.e - low.e), Real(smallest<Real>));
    return {ramp(compression, least_compression, 1.6) * ramp(rise, 0.2, 0.4), abs(high.rho - low.rho)};
  }

  /// Both cells of a face find the same weight. It fades where the shock is oblique or meets an interface.
  SHOCKMIX_INLINE Real weight_between(const Real* cell, const Real* other, int axis) const {
    const Real rho = density<Real>(cell), rho_other = density<Real>(other);
    Real weight = 0;
    for (int normal = 0; normal < args.from.layout.dim; ++normal) {
      if (normal == axis) continue;
      const Shock own = shock_in(cell, normal);
      if (!(own.strength > 0)) continue;
      const Shock next = shock_in(other, normal);
      if (!(next.strength > 0)) continue;
      const Real tilt = abs(rho - rho_other) / min(own.jump, next.jump);
      weight = max(weight, min(own.strength, next.strength) * ramp(tilt, 0.3, 0.15));
    }
    return Real(most_weight) * weight * ramp(max(rho, rho_other) / min(rho, rho_other), 2, 1.5);
  }

  /// Nothing passes between two levels, so that no refluxing is needed.
  SHOCKMIX_COLD void smooth(int number, Int3 place) const {
    const Layout& layout = args.from.layout;
    const Block& block = args.blocks[number];
    const Real* cell = args.from.at(number, place);
    Vec<Real, 6> weights{};
    for (int n = 0; n < 2 * layout.dim; ++n) {
      const int axis = n / 2, side = n % 2, along = component(place, axis);
      if (block.first_record[axis][side] >= 0 && along == side * (block.cells.count[axis] - 1)) continue;
      weights[n] = weight_between(cell, cell + (2 * side - 1) * component(layout.stride, axis), axis);
      const Geometry geometry = axis == layout.dim - 1 ? args.options.geometry : Geometry::cartesian;
      const Metric<Real> metric = Metric<Real>(block, axis, geometry, 0, true).moved(along);
      if (metric.is_radial()) weights[n] *= side == 0 ? metric.faces().inner : metric.faces().outer;
      weights[n] *= min(metric.moved(2 * side - 1).coarseness() * metric.fineness(), Real(1));
    }
    if (!(sum(weights) > 0)) return;
    for (int k = 0; k < layout.n_vars; ++k) {
      const Real* q = cell + k * layout.variable_stride;
      Real change = 0;
      for (int axis = 0; axis < layout.dim; ++axis) {
        const Index step = component(layout.stride, axis);
        change += weights[2 * axis] * (q[-step] - *q) + weights[2 * axis + 1] * (q[step] - *q);
      }
      args.to.at(number, place)[k * layout.variable_stride] = *q + change;
    }
  }
};

template <class Real> struct KeepSmoothedCells : ShockFixArgs<Real> {
  using Lanes = DefaultLanes<Real>;
  using V = typename Lanes::Value;
  using ShockFixArgs<Real>::args;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    if (args.reductions.is_halted()) return;
    const Tile tile = args.tiles(team);
    const Layout& layout = args.from.layout;
    for (int j = 0; j < tile.cells.count[1]; ++j) {
      const Index row = layout.offset(tile.block, tile.cells.first + Int3{0, j, 0});
      Lanes::each(team, tile.cells.count[0], [&](int i) SHOCKMIX_LAMBDA_INLINE {
        const auto changes = Memory<V>::load(&args.from.data[row + i]) > V(this->unchanged);
        for (int k = 0; k < layout.n_vars && any(changes); ++k) {
          const Index at = row + i + k * layout.variable_stride;
          Memory<V>::store(&args.to.data[at],
                           select(changes, Memory<V>::load(&args.from.data[at]), Memory<V>::load(&args.to.data[at])));
        }
      });
    }
  }
};

}  // namespace shockmix
