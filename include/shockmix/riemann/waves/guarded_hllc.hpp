#pragma once

#include "shockmix/riemann/waves/hllc.hpp"

namespace shockmix {

/// This is HLLC for GuardedFiveEquation, whose cells may hold Wood's sound speed. That is far below the speed of a
/// shock in the mixture, so a side that a shock enters takes
///
///     c = max(c_W, min(c_W + N q, c_frozen)),    q = max(0, u_L - u_R + max(0, p_other - p)/(Z_L + Z_R)),
///
/// where q estimates the shock's jump in velocity, N is the model's stiffening, and Z = rho c_W.
template <class Model> struct GuardedHllc : Hllc<Model> {
  using V = typename Model::Value;
  using Cell = typename Model::WaveCell;
  using Plain = Hllc<Model>;
  struct Waves : Plain::Waves {
    V alarm;  ///< the larger relative change of density across an acoustic wave, or 1 if the cells are mixed
  };
  static constexpr bool may_outrun_cells = true;

  SHOCKMIX_INLINE static V unforeseen_speed(const Model& model, const Waves& waves) {
    return model.guards().wood ? max(-waves.speed[0], waves.speed[2]) : V(0);
  }

  SHOCKMIX_INLINE static Waves solve(const Model& model, const Cell& l, const Cell& r, V pressure_jump = V(0)) {
    Vec<V, 2> speeds = BoundingSpeeds::of<Model>(l, r);
    if (SHOCKMIX_UNLIKELY(model.guards().wood)) speeds = with_shocks(model, l, r);
    const HllcStar<Model> star(l, r, speeds, (r.p - l.p) - pressure_jump);
    return {Plain::waves_of(star, l, r),
            select(Model::is_mixed(l.q, r.q), V(1), max(abs(star.left.strain), abs(star.right.strain)))};
  }

 private:
  SHOCKMIX_COLD static Vec<V, 2> with_shocks(const Model& model, Cell l, Cell r) {
    const V closing = l.velocity[0] - r.velocity[0];
    const V pushing = (r.p - l.p) / (Model::density(l.q) * l.c + Model::density(r.q) * r.c);
    const auto speed = [&](const Cell& cell, V pushed) SHOCKMIX_LAMBDA_INLINE {
      const auto rise = model.stiffening(cell);
      const V q = max(closing + max(pushed, V(0)), V(0));
      return max(min(fma(rise.slope, q, cell.c), rise.frozen_speed), cell.c);
    };
    l.c = speed(l, pushing);
    r.c = speed(r, -pushing);
    return BoundingSpeeds::of<Model>(l, r);
  }
};

}  // namespace shockmix
