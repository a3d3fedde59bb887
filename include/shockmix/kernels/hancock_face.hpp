// Limiting waves is sound while they are weak. Where one changes the density by a large part, the waves at a face
// nearly cancel, and limiting them one by one gives thin gas far more speed than any expansion could. Such a face takes
// the MUSCL-Hancock scheme (van Leer 1984), which limits velocity and pressure themselves.
#pragma once

#include "shockmix/kernels/cell_update.hpp"
#include "shockmix/kernels/volume_flux.hpp"
#include "shockmix/riemann/fluxes/flux.hpp"

namespace shockmix {

/// This is what a face of the guarded sweep gives its two cells.
template <class Model> struct GuardedFace : Fluctuations<typename Model::State> {
  Vec<typename Model::Value, Model::n_materials> volumes;
};

template <class Riemann, class Model> class HancockFace {
  using V = typename Model::Value;
  using State = typename Model::State;
  using Cell = typename Model::WaveCell;
  using Each = typename Model::EachMaterial;
  static constexpr int N = Model::n_materials;

 public:
  /// The face lies in the middle of the four states. `metric` is that of the second.
  SHOCKMIX_COLD static GuardedFace<Model> of(const Model& model, Vec<State, 4> states, V dt, Metric<V> metric,
                                             Limiter limiter, const ForcesOn<V>& forces) {
    Vec<Cell, 4> cells;
    SHOCKMIX_NO_UNROLL
    for (int j = 0; j < 4; ++j) cells[j] = CellUpdate<Model>{model, dt}.enter(states[j], metric.moved(j - 1));
    Vec<Edge, 2> edges;
    SHOCKMIX_NO_UNROLL
    for (int j = 0; j < 2; ++j) {
      edges[j] = edge(model, cells[j], cells[j + 1], cells[j + 2], V(0.5 - j), metric.moved(j).dt_dx(), limiter);
      edges[j].volume = (Model::density(cells[j + 1].q) / Model::density(states[j + 1])) * edges[j].volume;
    }

    const auto waves = Riemann::solve(model, edges[0].cell, edges[1].cell,
                                      forces.template jump<Model>(cells[1].q, cells[2].q, metric.moved(1)));
    const V u = waves.speed[1];
    const auto within = [&](const Cell& from, const Cell& to) SHOCKMIX_LAMBDA_INLINE {
      State change = physical_flux<Model>(to) - physical_flux<Model>(from);
      for (int k = Model::fraction; k < Model::n_vars; ++k) change[k] = u * (to.q[k] - from.q[k]);
      if constexpr (offsets_energy<Model>)
        change[Model::energy] += (to.velocity[0] - u) * to.energy_offset - (from.velocity[0] - u) * from.energy_offset;
      return change;
    };
    const auto between = Riemann::fluctuations(model, waves, filled<Model::n_vars>(V(0)));
    const auto forward = u >= V(0);
    const V rho = select(forward, Model::density(edges[0].cell.q), Model::density(edges[1].cell.q));
    return {{between.minus + within(cells[1], edges[0].cell), between.plus + within(edges[1].cell, cells[2])},
            (mass_flux<Model>(waves) / rho) * select<V>(forward, edges[0].volume, edges[1].volume)};
  }

 private:
  /// This is the state at a cell's face, half a step on.
  struct Edge {
    Cell cell;
    Each volume;  ///< that its masses would take at the densities that they have in the cell
  };

  /// The face lies at `place`, which is -1/2 or 1/2. With D for a limited slope, each material's own density r, the
  /// velocity and the pressure are carried there by
  ///
  ///     r_t + u Dr + r Du = 0,    u_t + u Du + Dp/rho = 0,    p_t + u Dp + rho c^2 Du = 0.
  ///
  /// With relaxation, rho c^2 is Wood's modulus, and the fractions change too. If that leaves the edge inadmissible, or
  /// the pressure is cut off, it takes the cell's own values.
  SHOCKMIX_INLINE static Edge edge(const Model& model, const Cell& below, const Cell& cell, const Cell& above, V place,
                                   V dt_dx, Limiter limiter) {
    const Each a = Model::fractions(cell.q), a_below = Model::fractions(below.q), a_above = Model::fractions(above.q);
    const auto holds = [&](const Cell& other, const Each& fractions, int k) SHOCKMIX_LAMBDA_INLINE {
      return fractions[k] > V(Tolerance<V>::absent_fraction) && other.q[k] > V(0);
    };
    // The masses give way to the relative steps in each material's own density.
    const auto step_to = [&](const Cell& other, const Each& fractions) SHOCKMIX_LAMBDA_INLINE {
      State step = Model::primitives(other) - Model::primitives(cell);
      for (int k = 0; k < N; ++k) {
        const V ratio = other.q[k] * a[k] / (fractions[k] * cell.q[k]);
        step[k] = select(holds(cell, a, k) && holds(other, fractions, k), ratio - V(1), V(0));
      }
      return step;
    };
    const State ahead = step_to(above, a_above), behind = -step_to(below, a_below);
    State slope = limit(limiter, ahead, behind);
    if (!Model::all_linear && !model.guards().relaxes) {
      // Steep slopes would leave a curved material in a mixed cell too cold, and nothing would relax it.
      V purity = V(0);
      for (int k = 0; k < N; ++k) purity = max(purity, a[k]);
      slope = fma(min(V(10) * (V(1) - purity), V(1)), limit(Limiter::minmod, ahead, behind) - slope, slope);
    }

    const V rho = Model::density(cell.q), reach = fma(V(-0.5) * dt_dx, cell.velocity[0], place);
    const V strain = V(-0.5) * dt_dx * slope[Model::momentum];
    State w = fma(reach, slope, Model::primitives(cell));
    w[Model::momentum] -= V(0.5) * dt_dx * slope[Model::energy] / rho;
    const auto [modulus, own_strain] = model.yielding(cell);
    w[Model::energy] += modulus * strain;
    const Each fractions = make_vec<N>([&](int k) { return max(Model::fractions(w)[k], V(0)); });
    const V per_sum = V(1) / sum(fractions);
    Each volume;
    auto sound = min(below.p, min(cell.p, min(above.p, w[Model::energy]))) > V(model.guards().least_pressure);
    for (int k = 0; k < N; ++k) {
      const V compression = V(1) + fma(reach, slope[k], strain);
      sound = sound && min(compression, fma(strain, V(1) - own_strain[k], V(1))) > V(0);
      volume[k] = compression * fractions[k] * per_sum;
      w[k] = cell.q[k] * select(a[k] > V(Tolerance<V>::absent_fraction), volume[k] / a[k], compression);
      if (k < Model::n_fractions)
        w[Model::fraction + k] = fractions[k] * per_sum * fma(strain, V(1) - own_strain[k], V(1));
    }
    const Cell found = with_sound_speed(model.prim_to_cell(w));
    return select<V>(sound && admissible(found), Edge{found, volume}, Edge{cell, a});
  }
};

}  // namespace shockmix
