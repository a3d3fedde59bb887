#pragma once

#include "shockmix/core/tolerance.hpp"
#include "shockmix/models/isobaric_closure.hpp"

namespace shockmix {

/// This is the five-equation model of Shyue (2006), with the partial densities m_k and the volume fractions a_k:
///
///     q = (m_1, ..., rho u, ..., rho E, a_1, ...),    (m_k)_t + div(m_k u) = 0,    (a_k)_t + u . grad a_k = 0.
///
/// Momentum and energy obey the Euler equations, and isobaric_closure.hpp gives the pressure. The paper stores the
/// total density and one partial density; storing every partial density keeps each one positive under the limiter.
/// In single precision the energy counts from an offset. model.hpp explains the members that every model has.
template <class V, int Dim, class Closure> class FiveEquation {
 public:
  using Value = V;
  template <class W> using With = FiveEquation<W, Dim, typename Closure::template With<W>>;
  static constexpr int dim = Dim, axes = Dim, n_materials = Closure::n_materials, n_masses = n_materials;
  static constexpr int momentum = n_materials, energy = momentum + Dim, fraction = energy + 1;
  static constexpr int n_fractions = Closure::stored_fractions, n_vars = fraction + n_fractions;
  static constexpr bool has_partial_densities = true, all_linear = Closure::all_linear;
  using State = Vec<V, n_vars>;
  using LinearizedMaterials = typename Closure::LinearizedMaterials;
  using EachMaterial = Vec<V, n_materials>;

  struct CellState : LinearizedMaterials, std::conditional_t<is_single<V>, WithEnergyOffset<V>, WithWholeEnergy> {
    State q;
    Vec<V, Dim> velocity;
    V p;
  };
  using Cell = CellWithC2<V, CellState>;
  using WaveCell = CellWithC<V, CellState>;

  SHOCKMIX_INLINE static constexpr Variable kind(int k) {
    if (k < energy) return k < momentum ? Variable::mass : Variable::momentum;
    return k == energy ? Variable::energy : Variable::fraction;
  }

  explicit FiveEquation(const Materials& materials) : materials_(materials), closure_(materials) {
    for (int k = 0; k < materials.count; ++k) has_tait_ = has_tait_ || materials.eos[k].as<Tait>();
  }

  template <int M> SHOCKMIX_INLINE static V density(const Vec<V, M>& q) {
    V rho = q[0];
    for (int k = 1; k < n_materials; ++k) rho += q[k];
    return rho;
  }

  SHOCKMIX_INLINE static EachMaterial fractions(const State& q) {
    if constexpr (n_fractions == n_materials) return make_vec<n_materials>([&](int k) { return q[fraction + k]; });
    else return with_remainder<n_materials>(q, fraction);
  }

  /// Returns the change of every fraction in a change of state.
  SHOCKMIX_INLINE static EachMaterial fraction_jumps(const State& dq) {
    if constexpr (n_fractions == n_materials) return fractions(dq);
    else
      return make_vec<n_materials>([&](int k) {
        return n_fractions == 0 ? V(0) : k == 0 ? dq[n_vars - 1] : -dq[n_vars - 1];
      });
  }

  /// The textbook has u = (rho u)/rho, p = (rho E - |rho u|^2/(2 rho) - Y)/X and c^2 = ((1 + Xa) p + Ya)/(rho X). Here
  /// all three come from the one division 1/(rho X), and it is p's last factor, so that little has to wait for it.
  SHOCKMIX_INLINE Cell cons_to_prim(const State& q) const {
    Cell cell;
    static_cast<LinearizedMaterials&>(cell) = closure_.linearize(materials_, resized<n_materials>(q), fractions(q));
    const Sums sums = add_up(cell, q);
    const V rho = density(q), per_rho_X = regular_reciprocal(rho * sums.X), volume = per_rho_X * sums.X;
    const auto rho_u = make_vec<Dim>([&](int d) { return q[momentum + d]; });
    cell.q = q;
    if constexpr (is_single<V>) cell.energy_offset = closure_.offset(sums, fractions(q));
    cell.velocity = volume * rho_u;
    cell.p = fma(V(-0.5), dot(rho_u, rho_u), (q[energy] - sums.Y) * rho) * per_rho_X;
    cell.c2 = squared_sound_speed(sums, rho, cell.p, per_rho_X);
    return cell;
  }

  /// Puts a cell of pure Tait liquid back on the Tait curve. The paper drops the energy equation there; resetting the
  /// energy does the same, and has it ready for the moment that another material enters.
  SHOCKMIX_INLINE State relax(State q) const {
    if (SHOCKMIX_UNLIKELY(has_tait_)) q[energy] = energy_on_tait_curve(q);
    return q;
  }

  SHOCKMIX_INLINE V energy_per_pressure(const CellState& cell) const { return add_up(cell, cell.q).X; }

  SHOCKMIX_INLINE static State dilatation(const CellState& cell) {
    const V enthalpy = total_energy<FiveEquation>(cell) + cell.p;
    return make_vec<n_vars>([&](int k) { return k < energy ? cell.q[k] : k == energy ? enthalpy : V(0); });
  }

  SHOCKMIX_INLINE static State nonconservative(const CellState& cell) {
    State n = make_vec<n_vars>([&](int k) { return k < fraction ? V(0) : cell.q[k]; });
    if constexpr (is_single<V>) n[energy] = -cell.energy_offset;
    return n;
  }

  /// This is the offset of single precision, for code that knows no model.
  EnergyOffset energy_offset() const {
    EnergyOffset offset{n_fractions < n_materials ? double(closure_.offset_of(n_materials - 1)) : 0};
    for (int k = 0; k < n_fractions; ++k) offset.per_fraction[k] = closure_.offset_of(k) - offset.constant;
    return offset;
  }

  SHOCKMIX_INLINE static Integrands<V, n_masses, n_materials, Dim> integrands(const CellState& cell) {
    const State& q = cell.q;
    return {resized<n_materials>(q), fractions(q), make_vec<Dim>([&](int d) { return q[momentum + d]; }),
            total_energy<FiveEquation>(cell)};
  }

  SHOCKMIX_INLINE State prim_to_cons(const Primitive& w) const {
    State q;
    for (int k = 0; k < n_materials; ++k) q[k] = V(w.mass[k]);
    for (int d = 0; d < Dim; ++d) q[momentum + d] = V(w.density() * w.velocity[d]);
    for (int k = 0; k < n_fractions; ++k) q[fraction + k] = V(w.fraction[k]);
    q[energy] = V(0);
    q[energy] = stored_energy(q, V(w.pressure));
    return q;
  }

  SHOCKMIX_INLINE OutputCell sample(const CellState& cell) const {
    OutputCell s;
    const EachMaterial a = fractions(cell.q);
    for (int k = 0; k < n_materials; ++k) {
      s.fraction[k] = a[k];
      s.mass[k] = cell.q[k];
      if (!(a[k] > Tolerance<V>::absent_fraction && cell.q[k] > 0)) continue;
      const MieGruneisen<double> r = materials_.eos[k].reference(s.mass[k] / s.fraction[k]);
      s.thermal_energy += a[k] * (r.g * cell.p - r.P) / density(cell.q);
    }
    return s;
  }

  SHOCKMIX_INLINE static constexpr bool advects_fractions() { return true; }
  SHOCKMIX_INLINE static State primitives(const CellState& cell) { return primitive_layout<momentum>(cell); }

  SHOCKMIX_INLINE Cell prim_to_cell(State w) const {
    if constexpr (n_materials > 2) {  // Fractions that were limited one by one need not fill the cell.
      const V scale = V(1) / sum(fractions(w));
      for (int k = 0; k < n_materials; ++k) {
        w[k] *= scale;
        w[fraction + k] *= scale;
      }
    }
    Cell cell;
    static_cast<LinearizedMaterials&>(cell) = closure_.linearize(materials_, resized<n_materials>(w), fractions(w));
    const Sums sums = add_up(cell, w);
    const V rho = density(w);
    cell.q = w;
    if constexpr (is_single<V>) cell.energy_offset = closure_.offset(sums, fractions(w));
    cell.velocity = make_vec<Dim>([&](int d) { return w[momentum + d]; });
    cell.p = w[energy];
    for (int d = 0; d < Dim; ++d) cell.q[momentum + d] = rho * cell.velocity[d];
    cell.q[energy] = fma(V(0.5) * rho, dot(cell.velocity, cell.velocity), fma(sums.X, cell.p, sums.Y));
    cell.c2 = squared_sound_speed(sums, rho, cell.p, V(1) / (rho * sums.X));
    return cell;
  }

  // The HLLC solver asks for the members below: see riemann/waves/hllc.hpp.

  /// An acoustic wave carries no volume fraction.
  using Acoustic = Vec<V, fraction>;
  /// The contact's strengths are the jumps in each mass, each tangential velocity and each stored fraction.
  static constexpr int shear = n_materials - 1, contact_fraction = n_materials + Dim - 1;
  using Contact = Vec<V, contact_fraction + n_fractions>;
  /// Holds the star state on the contact's upwind side. Its velocity[0] is the contact's speed.
  struct Star : LinearizedMaterials {
    Vec<V, Dim> velocity;
    V rho, p;
  };

  /// The masses and the tangential momenta all grow by the factor 1 + `strain`.
  SHOCKMIX_INLINE static Acoustic compress(const CellState& cell, V strain, V /*du*/) {
    return strain * resized<fraction>(cell.q);
  }

  SHOCKMIX_INLINE static Star star(const CellState& cell, V rho, V u, V p) {
    Star s;
    static_cast<LinearizedMaterials&>(s) = cell;
    s.velocity = cell.velocity;
    s.velocity[0] = u;
    s.rho = rho;
    s.p = p;
    return s;
  }

  SHOCKMIX_INLINE static Contact split_contact(const State& jump, const CellState& left, const CellState& right) {
    Contact parts;
    for (int k = 0; k < n_materials; ++k) parts[k] = jump[k];
    for (int d = 1; d < Dim; ++d) parts[shear + d] = right.velocity[d] - left.velocity[d];
    for (int k = 0; k < n_fractions; ++k) parts[contact_fraction + k] = jump[fraction + k];
    return parts;
  }

  /// Returns the change of state that carries these parts at constant pressure and normal velocity. With v for each
  /// tangential velocity,
  ///
  ///     d(rho u) = u d rho,    d(rho v) = v d rho + rho dv,    d(rho E) = p dX + dY + (u^2 + v^2) d rho/2 + rho v dv.
  ///
  /// The paper limits the energy jump itself, which holds pressure only while each material's density is uniform.
  SHOCKMIX_INLINE State rebuild_contact(Contact parts, const Star& at) const {
    EachMaterial da;
    if constexpr (n_materials > 2) keep_the_sum_of_fractions(parts, at.rho);
    for (int k = 0; k < n_fractions; ++k) da[k] = parts[contact_fraction + k];
    if constexpr (n_fractions < n_materials) da[n_materials - 1] = n_materials == 2 ? -da[0] : V(0);

    State dq;
    const V d_rho = density(parts);
    V d_energy = V(0.5) * dot(at.velocity, at.velocity) * d_rho;
    dq[momentum] = at.velocity[0] * d_rho;
    for (int d = 1; d < Dim; ++d) {
      const V slip = at.rho * parts[shear + d];
      dq[momentum + d] = fma(at.velocity[d], d_rho, slip);
      d_energy = fma(at.velocity[d], slip, d_energy);
    }
    const Sums change = closure_.template add_up<true>(at, resized<n_materials>(parts), da);
    for (int k = 0; k < n_materials; ++k) dq[k] = parts[k];
    dq[energy] = d_energy + fma(change.X, at.p, change.Y);
    for (int k = 0; k < n_fractions; ++k) dq[fraction + k] = da[k];
    return dq;
  }

  /// Limits anew the mass of each material that is not is_linear(). Its jump is split as dm = r da + remainder, where r
  /// is the material's own density in the cell q, times `compression`, and only the remainder is limited here. Limited
  /// apart, mass and fraction let that density run away across an interface, and with it the material's energy.
  /// `into` and `out` are the jumps on either side of that cell, as a Contact or as primitives: both start with the
  /// masses and end with the fractions.
  template <class Jumps, class Limit>
  SHOCKMIX_INLINE Jumps limit_own_densities(Jumps limited, const Jumps& into, const Jumps& out, const State& q,
                                            V compression, const Limit& limit) const {
    for (int k = 0; k < n_materials; ++k) {
      const int a = Jumps::size - n_materials + k;
      const auto varies = q[fraction + k] > V(Tolerance<V>::absent_fraction) && abs(into[a]) + abs(out[a]) > V(0);
      if (!closure_.is_curved(k) || !any(varies)) continue;
      const V rho = compression * q[k] / select(varies, q[fraction + k], V(1));
      const Vec<V, 1> remainder = limit(Vec<V, 1>{fma(-rho, out[a], out[k])}, Vec<V, 1>{fma(-rho, into[a], into[k])});
      limited[k] = select(varies, fma(rho, limited[a], remainder[0]), limited[k]);
    }
    return limited;
  }

 protected:
  Materials materials_;
  Closure closure_;

 private:
  using Sums = EnergySums<V>;

  SHOCKMIX_INLINE Sums add_up(const LinearizedMaterials& linearized, const State& q) const {
    return closure_.template add_up<false>(linearized, resized<n_materials>(q), fractions(q));
  }

  /// A state with X <= 0 or rho <= 0 gets zero, and so is not admissible even if two wrong signs cancel.
  SHOCKMIX_INLINE static V squared_sound_speed(const Sums& sums, V rho, V p, V per_rho_X) {
    return select(min(rho, sums.X) > V(0), fma(sums.Xa + V(1), p, sums.Ya) * per_rho_X, V(0));
  }

  SHOCKMIX_INLINE V stored_energy(const State& q, V p) const {
    const Sums sums = add_up(closure_.linearize(materials_, resized<n_materials>(q), fractions(q)), q);
    const auto rho_u = make_vec<Dim>([&](int d) { return q[momentum + d]; });
    return fma(sums.X, p, sums.Y) + V(0.5) * dot(rho_u, rho_u) / density(q);
  }

  SHOCKMIX_COLD V energy_on_tait_curve(State q) const {
    const EachMaterial a = fractions(q);
    V result = q[energy];
    // A GPU that indexed the materials would copy the whole kernel to each thread's memory.
    SHOCKMIX_UNROLL
    for (int k = 0; k < n_materials; ++k) {
      if (!materials_.eos[k].template is<Tait>()) continue;
      const Tait& liquid = materials_.eos[k].template get<Tait>();
      auto pure = a[k] >= V(1 - Tolerance<V>::tait_impurity) && q[k] > V(0);
      if constexpr (is_single<V> && n_materials == 2) {  // The other's mass keeps the digits that its fraction loses.
        pure = pure &&
               q[1 - k] <= V(Tolerance<double>::tait_impurity * materials_.typical_density[1 - k] / liquid.rho0) * q[k];
      }
      if (!any(pure)) continue;
      result = select(pure, stored_energy(q, liquid.pressure(select(pure, q[k] / a[k], V(liquid.rho0)))), result);
    }
    return result;
  }

  /// Three or more fractions that were limited one by one need not cancel. This scales down the side that is in excess,
  /// with its masses; renormalising afterwards would change the pressure.
  ///
  /// Where the fractions hardly jump, the scale is mostly round-off and must not act on a density wave. So it acts on
  /// no more mass than the fraction's jump would carry at `densest` times the mixture's density, rho.
  SHOCKMIX_INLINE static void keep_the_sum_of_fractions(Contact& parts, V rho) {
    constexpr double densest = Tolerance<V>::greatest_density_ratio;
    V gain = V(0), loss = V(0);
    for (int k = 0; k < n_materials; ++k) {
      gain += max(parts[contact_fraction + k], V(0));
      loss -= min(parts[contact_fraction + k], V(0));
    }
    const V ratio = min(gain, loss) / max(max(gain, loss), V(smallest<V>));
    const V excess = gain - loss;
    for (int k = 0; k < n_materials; ++k) {
      V& da = parts[contact_fraction + k];
      const V scale = select(da * excess > V(0), ratio, V(1)), most = V(densest) * rho * abs(da);
      parts[k] = fma(scale - V(1), clamp(parts[k], -most, most), parts[k]);
      da *= scale;
    }
  }

  bool has_tait_ = false;
};

}  // namespace shockmix
