// Where the waves are weak, the scheme of order 5 solves no Riemann problem. It traces each characteristic variable to
// the face with the stencil of reconstruction/fifth_order.hpp, and takes Euler's flux of the state that they make. A
// uniform pressure and velocity therefore stay uniform. This is for the five-equation model.
#pragma once

#include "shockmix/kernels/kernel_args.hpp"
#include "shockmix/reconstruction/fifth_order.hpp"
#include "shockmix/riemann/waves/waves.hpp"

namespace shockmix {

/// A face's result depends on so many cells on either side of it.
inline constexpr int fifth_order_radius = 3;

/// Returns a positive number if two neighbours differ too much for that. With K = rho c^2 and Z = rho c, they may have
///
///     |K_R - K_L| + max(Z_L, Z_R) |u_R - u_L| <= min(K_L, K_R)/2.
///
/// Mixed cells that THINC, relaxation or a curved equation of state acts on are rough too, and so are cavitated ones.
template <class Model, class Cell, class V = typename Model::Value>
SHOCKMIX_INLINE V roughness([[maybe_unused]] const Model& model, const Cell& l, const Cell& r,
                            [[maybe_unused]] bool sharpens) {
  const V Z_L = Model::density(l.q) * l.c, Z_R = Model::density(r.q) * r.c, K_L = Z_L * l.c, K_R = Z_R * r.c;
  V beyond = fma(V(-0.5), min(K_L, K_R), fma(max(Z_L, Z_R), abs(r.velocity[0] - l.velocity[0]), abs(K_R - K_L)));
  if constexpr (is_guarded<Model>) {
    if (sharpens || model.guards().relaxes || model.has_curved_material())
      beyond = select(Model::is_mixed(l.q, r.q), V(1), beyond);
    beyond = select(min(l.p, r.p) <= V(model.guards().least_pressure), V(1), beyond);
  }
  return beyond;
}

/// `Cells` gives the six cells round the face, as `cells.at<J>()` with J from -2 to 3.
template <class Model, Extras With, class Cells> class GentleFace {
  using V = typename Model::Value;
  using State = typename Model::State;
  using Cell = typename Model::WaveCell;
  using Five = Vec<V, 5>;

 public:
  /// `metric` is that of the cell below the face.
  SHOCKMIX_INLINE static Fluctuations<State> of(const Model& model, const Cells& cells, const Metric<V>& metric,
                                                [[maybe_unused]] const ForcesOn<V>& forces) {
    const Cell &l = cells.template at<0>(), &r = cells.template at<1>();
    Five dp = jumps(cells, [](const Cell& cell) SHOCKMIX_LAMBDA_INLINE { return cell.p; });
    if constexpr (With == Extras::all) {
      if (SHOCKMIX_UNLIKELY(forces.act())) {  // Only what they do not hold up drives a wave.
        const auto J = [&](const Cell& low, const Cell& high, int j) SHOCKMIX_LAMBDA_INLINE {
          return forces.template jump<Model>(low.q, high.q, metric.moved(j));
        };
        const Cell &before = cells.template at<-1>(), &after = cells.template at<2>();
        dp = dp - Five{J(cells.template at<-2>(), before, -1), J(before, l, 0), J(l, r, 1), J(r, after, 2),
                       J(after, cells.template at<3>(), 3)};
      }
    }
    const Five du = jumps(cells, [](const Cell& cell) SHOCKMIX_LAMBDA_INLINE { return cell.velocity[0]; });

    // The two sound waves give p + Z u at the face, as offsets from the mean of its cells.
    const Sound up = sound<1>(l, r, dp, du, metric.dt_dx_at_face()),
                down = sound<-1>(l, r, dp, du, metric.dt_dx_at_face());
    const V per_Z = V(1) / (up.Z - down.Z);
    const V u_offset = (up.offset - down.offset) * per_Z, p_offset = (up.Z * down.offset - down.Z * up.offset) * per_Z;
    const V u = fma(V(0.5), l.velocity[0] + r.velocity[0], u_offset);
    const Step left = {fma(V(0.5), du[2], u_offset), fma(V(0.5), dp[2], p_offset)};
    const Step right = {fma(V(-0.5), du[2], u_offset), fma(V(-0.5), dp[2], p_offset)};

    const auto forward = u >= V(0);
    const State change = from_upwind_cell(model, cells, forward, select<V>(forward, l, r),
                                          select<V>(forward, left, right), dp, metric.dt_dx_at_face());
    const State jump = r.q - l.q, none = filled<Model::n_vars>(V(0));
    return {flux_change(l, u, left, change + select<V>(forward, none, jump)),
            -flux_change(r, u, right, change - select<V>(forward, jump, none))};
  }

 private:
  struct Sound {
    V Z;  ///< of the cell that the wave comes from, with the sign of its speed relative to the flow
    V offset;
  };
  /// These are the face's velocity and pressure, less those of one of its cells.
  struct Step {
    V u, p;
  };

  template <class Part> SHOCKMIX_INLINE static Five jumps(const Cells& cells, const Part& part) {
    const Vec<V, 6> x = {part(cells.template at<-2>()), part(cells.template at<-1>()), part(cells.template at<0>()),
                         part(cells.template at<1>()),  part(cells.template at<2>()),  part(cells.template at<3>())};
    return make_vec<5>([&](int j) SHOCKMIX_LAMBDA_INLINE { return x[j + 1] - x[j]; });
  }

  /// Traces the wave whose speed is u + Sign c.
  template <int Sign>
  SHOCKMIX_INLINE static Sound sound(const Cell& l, const Cell& r, const Five& dp, const Five& du, V dt_dx) {
    const auto with_sign = [](V x) SHOCKMIX_LAMBDA_INLINE { return Sign > 0 ? x : -x; };
    const V in_left = l.velocity[0] + with_sign(l.c), in_right = r.velocity[0] + with_sign(r.c);
    const auto forward = in_left + in_right >= V(0);
    const V Z = with_sign(select(forward, Model::density(l.q) * l.c, Model::density(r.q) * r.c));
    const UpwindJumps<V> d(forward, fma(Z, du, dp));
    const FifthOrder<V> scheme(dt_dx * max(select(forward, in_left, -in_right), V(0)));
    const V offset = fma(V(-0.5), d.own, scheme.excess(d));
    return {Z, select(forward, offset, -offset)};
  }

  /// Returns the face's state less that of the cell `from` which the flow comes. A mass m is compressed by m dp/K, and
  /// the rest of its jumps moves with the flow, as the tangential velocities and the fractions do.
  SHOCKMIX_INLINE static State from_upwind_cell(const Model& model, const Cells& cells, MaskOf<V> forward,
                                                const Cell& from, const Step& step, const Five& dp, V dt_dx) {
    const V rho = Model::density(from.q), per_K = V(1) / (rho * square(from.c));
    const V direction = select(forward, V(1), V(-1)), nu = dt_dx * max(direction * from.velocity[0], V(0));
    auto parts = direction * contact_excess<Model>(nu, forward, from.q, [&](int k) SHOCKMIX_LAMBDA_INLINE {
                   const Five own = jumps(cells, [&](const Cell& cell) SHOCKMIX_LAMBDA_INLINE {
                     return k < Model::n_materials        ? cell.q[k]
                            : k < Model::contact_fraction ? cell.velocity[k - Model::shear]
                                                          : cell.q[Model::fraction + k - Model::contact_fraction];
                   });
                   return k < Model::n_materials ? fma(-from.q[k] * per_K, dp, own) : own;
                 });
    for (int k = 0; k < Model::n_materials; ++k) parts[k] = fma(from.q[k] * per_K, step.p, parts[k]);

    // The momentum rho w changes by w' d rho + rho dw, and the kinetic energy by w'^2 d rho/2 + rho (w' - dw/2) dw,
    // where w' is the face's velocity. The contact has all of that but the terms in the normal velocity and in dw^2.
    auto at = Model::star(from, rho, from.velocity[0] + step.u, from.p + step.p);
    V squares = square(step.u);
    for (int d = 1; d < Model::dim; ++d) {
      at.velocity[d] += parts[Model::shear + d];
      squares = fma(parts[Model::shear + d], parts[Model::shear + d], squares);
    }
    State change = model.rebuild_contact(parts, at);
    change[Model::momentum] = fma(rho, step.u, change[Model::momentum]);
    change[Model::energy] +=
        fma(rho, fma(at.velocity[0], step.u, V(-0.5) * squares), model.energy_per_pressure(from) * step.p);
    return change;
  }

  /// Returns the face's flux less a cell's, given the difference dq of their states. That is u dq + du (q + p in the
  /// energy) + dp (1 in the momentum, u in the energy), with u at the face. A fraction has only the first term.
  SHOCKMIX_INLINE static State flux_change(const Cell& cell, V u, const Step& step, const State& dq) {
    State change = fma(step.u, resized<Model::fraction>(Model::dilatation(cell)), u * dq);
    change[Model::momentum] += step.p;
    change[Model::energy] = fma(u, step.p, change[Model::energy]);
    return change;
  }
};

}  // namespace shockmix
