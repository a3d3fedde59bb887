#pragma once

#include "shockmix/models/five_equation.hpp"
#include "shockmix/models/relaxation.hpp"

namespace shockmix {

/// This is the five-equation model with what the paper's lacks for hard flows. Materials::guards switches each part on:
/// pressure relaxation, Wood's sound speed, a cut-off of the pressure that adds no energy, and equations of state that
/// are continued beyond their range. Its state is that of FiveEquation, and kernels/guarded_sweep.hpp advances it.
template <class V, int Dim, class Closure> class GuardedFiveEquation : public FiveEquation<V, Dim, Closure> {
 public:
  using Unguarded = FiveEquation<V, Dim, Closure>;
  template <class W> using With = GuardedFiveEquation<W, Dim, typename Closure::template With<W>>;
  using typename Unguarded::Cell;
  using typename Unguarded::CellState;
  using typename Unguarded::EachMaterial;
  using typename Unguarded::State;
  static constexpr int N = Closure::n_materials;

  explicit GuardedFiveEquation(const Materials& materials) : Unguarded(materials) {}

  SHOCKMIX_INLINE const Guards& guards() const { return this->materials_.guards; }

  SHOCKMIX_INLINE bool has_curved_material() const {
    bool found = false;
    for (int k = 0; k < N; ++k) found = found || this->closure_.is_curved(k);
    return found;
  }

  /// Says where no one material fills all of these states.
  template <class... States> SHOCKMIX_INLINE static MaskOf<V> is_mixed(const States&... states) {
    V most = V(0);
    for (int k = 0; k < N; ++k) {
      V least = V(1);
      ((least = min(least, Unguarded::fractions(states)[k])), ...);
      most = max(most, least);
    }
    return most < V(1 - Tolerance<V>::absent_fraction);
  }

  SHOCKMIX_INLINE Cell cons_to_prim(const State& q) const { return guarded(Unguarded::cons_to_prim(q)); }
  SHOCKMIX_INLINE Cell prim_to_cell(const State& w) const { return guarded(Unguarded::prim_to_cell(w)); }
  SHOCKMIX_INLINE V uncut_pressure(const State& q) const { return Unguarded::cons_to_prim(q).p; }
  SHOCKMIX_INLINE V pressure(const State& q) const { return max(V(guards().least_pressure), uncut_pressure(q)); }

  struct WithRange : Integrands<V, N, N, Dim> {
    EachMaterial beyond_range;
  };
  /// The history also adds up the volume that each material fills where its equation of state is continued.
  SHOCKMIX_INLINE auto integrands(const CellState& cell) const {
    auto usual = Unguarded::integrands(cell);
    if constexpr (Closure::all_linear) {
      return usual;
    } else {
      return WithRange{usual, make_vec<N>([&](int k) {
                         const V a = usual.volume[k], m = usual.mass[k];
                         const auto beyond =
                             max(m, V(0)) < V(guards().thinnest[k]) * a || m > V(guards().densest[k]) * a;
                         return select(a > V(0.5) && beyond, a, V(0));
                       })};
    }
  }

  /// Returns by how much the energy's offset rises if the fractions change by `da`, and become `a`. Whatever of that
  /// change does not cancel is round-off, and is left out.
  SHOCKMIX_INLINE V offset_change(const EachMaterial& da, const EachMaterial& a) const {
    return dot(make_vec<N>([&](int k) { return V(this->closure_.offset_of(k)); }), fma(-sum(da), a, da));
  }

  /// Returns the relaxed volume fractions, given those that compressing all the materials alike leaves.
  SHOCKMIX_INLINE Relaxed<V, N> relaxed_fractions(const Arrivals<V, N>& arrivals, const EachMaterial& a) const {
    return PressureRelaxation<V, Closure>::fractions(this->closure_, this->materials_, arrivals, a);
  }

  /// This is how a cell yields to a weak wave.
  struct Yielding {
    V modulus;
    EachMaterial own_strain;  ///< each material's, over the cell's
  };

  /// With relaxation the cell has Wood's modulus K_W, and a material with the modulus K takes K_W/K of its strain.
  SHOCKMIX_INLINE Yielding yielding(const typename Unguarded::WaveCell& cell) const {
    Yielding frozen{Unguarded::density(cell.q) * square(cell.c), filled<N>(V(1))};
    if (!guards().relaxes) return frozen;
    const Moduli moduli = moduli_of(cell, cell.p);
    const EachMaterial a = Unguarded::fractions(cell.q);
    const auto own = make_vec<N>(
        [&](int k) { return select(moduli.compliance[k] > V(0), moduli.compliance[k] * moduli.wood / a[k], V(0)); });
    return select<V>(moduli.wood > V(0) && is_mixed(cell.q), Yielding{moduli.wood, own}, frozen);
  }

  /// A mixture stiffens fast as a shock compresses it.
  struct Stiffening {
    V frozen_speed;  ///< the sound speed if the materials keep their volume fractions
    V slope;         ///< the rise of Wood's speed with the jump in velocity across a shock
  };

  /// The slope is K_W^2 sum a (1 + G/2)/K^2, where K is a material's bulk modulus and G its Grüneisen coefficient.
  SHOCKMIX_INLINE Stiffening stiffening(const CellState& cell) const {
    const Moduli moduli = moduli_of(cell, cell.p);
    const EachMaterial a = Unguarded::fractions(cell.q);
    V slope = V(0);
    for (int k = 0; k < N; ++k) {
      const V own = square(moduli.compliance[k] * moduli.wood) * (V(1) / a[k] + V(0.5) / moduli.X[k]);
      slope += select(moduli.compliance[k] > V(0), own, V(0));
    }
    return {sqrt(moduli.frozen / inertia(cell)), select(moduli.wood > V(0), slope, V(0))};
  }

 private:
  /// A material has the bulk modulus K = B a/X, where B = (1 + xa) p + ea.
  struct Moduli {
    V frozen;  ///< sum a B/sum X, the rho c^2 of FiveEquation
    V wood;    ///< 1/sum a/K (Wood 1930), or zero if a material has no sound speed
    EachMaterial X, compliance;
  };

  SHOCKMIX_INLINE Moduli moduli_of(const CellState& cell, V p) const {
    const auto eos = this->closure_.tangents(cell);
    const EachMaterial a = Unguarded::fractions(cell.q);
    Moduli moduli;
    V stiffness = V(0), softest = V(largest<V>), resting_X = V(0);
    for (int k = 0; k < N; ++k) {
      const V B = fma(V(1) + eos[k].xa, p, eos[k].ea);
      const auto present = a[k] > V(Tolerance<V>::absent_fraction);
      moduli.X[k] = eos[k].X(cell.q[k], a[k]);
      moduli.compliance[k] = select(present, moduli.X[k] / B, V(0));
      softest = select(present, min(softest, min(B, moduli.X[k])), softest);
      stiffness = fma(a[k], B, stiffness);
      resting_X += eos[k].X(a[k] * V(this->materials_.typical_density[k]), a[k]);
    }
    const V X = sum(moduli.X);
    moduli.frozen = select(X > V(0), stiffness / select(is_cut_off(p), max(X, resting_X), X), V(0));
    moduli.wood = select(softest > V(0), V(1) / sum(moduli.compliance), V(0));
    return moduli;
  }

  SHOCKMIX_INLINE MaskOf<V> is_cut_off(V p) const { return p <= V(guards().least_pressure); }

  /// A cavitated cell carries no sound, but the shock that closes it needs a wave speed. It gets that of its materials
  /// at their typical densities, which stays bounded however thin the cell becomes.
  SHOCKMIX_INLINE V inertia(const CellState& cell) const {
    const V rho = Unguarded::density(cell.q);
    const V typical =
        dot(Unguarded::fractions(cell.q), make_vec<N>([&](int k) { return V(this->materials_.typical_density[k]); }));
    return select(is_cut_off(cell.p) && rho > V(0), max(rho, typical), rho);
  }

  SHOCKMIX_INLINE Cell guarded(Cell cell) const {
    const auto special = cell.p < V(guards().least_pressure) || (is_mixed(cell.q) && V(guards().relaxes) > V(0));
    if (SHOCKMIX_UNLIKELY(any(special))) {
      cell.p = max(V(guards().least_pressure), cell.p);
      cell.c2 = select(special, squared_sound_speed(cell), cell.c2);
    }
    return cell;
  }

  /// Wood's modulus is nearly always below the frozen one, but between gases it can be above it, and a scheme that took
  /// the slower speed would be unstable.
  SHOCKMIX_COLD V squared_sound_speed(CellState cell) const {
    const Moduli moduli = moduli_of(cell, cell.p);
    const V rho = inertia(cell), slowest = guards().wood ? V(0) : moduli.frozen;
    const V modulus = guards().relaxes ? select(moduli.wood > slowest, moduli.wood, moduli.frozen) : moduli.frozen;
    return select(min(rho, moduli.frozen) > V(0), modulus / rho, V(0));
  }
};

template <class V, int Dim, class Closure> inline constexpr bool is_guarded<GuardedFiveEquation<V, Dim, Closure>> =
    true;

}  // namespace shockmix
