// Pressure relaxation compresses each material in a mixed cell by its own law. During a sweep the materials have
// energies and pressures of their own, as in the six-equation model of Pelanti and Shyue (2014). At its end they trade
// volume until their pressures are equal. Only the volume fractions change, so the state needs no new variable.
//
// In the terms of LinearizedEos, a material has the energy E = X p + ea a + em m, with X = xa a + xm m. If it gains the
// volume D against the final pressure p, then E - p D = (X + xa D) p + ea (a + D) + em m, which is
//
//     D = b/(p + s) - w,    s = ea/(1 + xa),    w = X/(1 + xa),    b = (E - ea a - em m + X s)/(1 + xa).
//
// The final pressure is that at which the D add up to zero.
//
// In single precision every energy counts from its material's offset at the volume a. The form D = (e - w p)/(p + s),
// with e = b - w s, then keeps the digits that b/(p + s) - w would lose in a liquid.
#pragma once

#include "shockmix/models/isobaric_closure.hpp"

namespace shockmix {

/// This is what a sweep has brought into a cell.
template <class V, int N> struct Arrivals {
  Vec<V, N> mass;
  Vec<V, N> volume;  ///< that each material would take at the pressure that it came with; these need not fill the cell
  Vec<V, N> pressure;  ///< that each came with
  V energy;            ///< rho e of the whole cell, less any offset
  V earlier_pressure;  ///< of the cell before the sweep
  V overfill = V(0);   ///< the sum of the volumes less 1, with all its digits; only single precision needs it
};

template <class V, int N> struct Relaxed {
  Vec<V, N> a;
  Vec<V, N> gain;  ///< the change of each fraction, before it is rounded into that
};

template <class V, class Closure> class PressureRelaxation {
  static constexpr int N = Closure::n_materials;
  using Each = Vec<V, N>;
  using Tangents = Vec<LinearizedEos<V>, N>;

 public:
  /// Returns the relaxed volume fractions, given those that compressing all the materials alike leaves.
  SHOCKMIX_INLINE static Relaxed<V, N> fractions(const Closure& closure, const Materials& materials,
                                                 const Arrivals<V, N>& in, const Each& a) {
    Each touching = in.volume;
    const Tangents first = closure.tangents(materials, in.mass, touching);
    const Each energy = energies(closure, first, in, a);
    Springs springs = springs_of(closure, first, energy, in.mass, a);
    V taking_part = V(0);
    for (int k = 0; k < N; ++k) {
      // A trace that has no sound speed would put a pole above the final pressure, and swell to fill the cell.
      const V p = in.pressure[k], s = springs.s[k];
      const auto takes_part = in.volume[k] > V(Tolerance<V>::absent_fraction) && s + abs(p) > V(0);
      const V least = abs(springs.w[k]) * max(V(0.01) * (p + s), V(1e-6) * abs(p));
      springs.e[k] = select(springs.b[k] < least, fma(-springs.w[k], s, least), springs.e[k]);
      springs.b[k] = select(takes_part, max(springs.b[k], least), V(0));
      taking_part += select(springs.b[k] > V(0), V(1), V(0));
    }
    const auto relaxes = taking_part > V(1);
    Relaxed<V, N> unchanged = {a, filled<N>(V(0))};
    if (!any(relaxes)) return unchanged;

    Balance found = balance(springs, a, in.earlier_pressure, relaxes);
    auto open = relaxes;
    SHOCKMIX_NO_UNROLL
    for (int pass = 0; pass < passes; ++pass) {
      open = open && has_left_tangents(closure, springs, found, touching);
      if (!any(open)) break;
      touching = found.a;
      const Springs anew = springs_of(closure, closure.tangents(materials, in.mass, touching), energy, in.mass, a);
      for (int k = 0; k < N; ++k) {
        const auto fits = open && springs.b[k] > V(0) && anew.b[k] > V(0) && found.p + anew.s[k] > V(0);
        springs.b[k] = select(fits, anew.b[k], springs.b[k]);
        springs.e[k] = select(fits, anew.e[k], springs.e[k]);
        springs.s[k] = select(fits, anew.s[k], springs.s[k]);
        springs.w[k] = select(fits, anew.w[k], springs.w[k]);
      }
      found = select<V>(open, balance(springs, a, found.p, open), found);
    }
    return select<V>(relaxes && is_positive(sum(found.a)), Relaxed<V, N>{found.a, found.gain}, unchanged);
  }

 private:
  static constexpr int passes = Closure::all_linear ? 0 : 8, rounds = N > 2 ? 16 : 1;

  /// A material whose b is zero keeps its volume.
  struct Springs {
    Each b, e, s, w;
  };
  struct Balance {
    Each a, gain;
    V p;
  };

  /// Returns the part of material k's Y that its offset does not hold.
  SHOCKMIX_INLINE static V Y_of(const Closure& closure, int k, LinearizedEos<V> eos, V m, V a) {
    if constexpr (is_single<V>) eos.ea -= V(closure.offset_of(k));
    return eos.Y(m, a);
  }

  /// Each material does work at its own pressure to fit into the cell. What is left of the cell's energy is mostly the
  /// heat of shocks. It is shared by mass: if the closure is left to share it, a moving interface is unstable.
  SHOCKMIX_INLINE static Each energies(const Closure& closure, const Tangents& eos, const Arrivals<V, N>& in,
                                       const Each& a) {
    const Each own = make_vec<N>([&](int k) {
      const V v = in.volume[k], m = in.mass[k];
      const V squeezed = is_single<V> ? in.overfill * a[k] : v - a[k];
      const V held = fma(eos[k].X(m, v) + squeezed, in.pressure[k], Y_of(closure, k, eos[k], m, v));
      return is_single<V> ? fma(V(closure.offset_of(k)), squeezed, held) : held;
    });
    const Each mass = make_vec<N>([&](int k) { return max(in.mass[k], V(0)); });
    const V rest = in.energy - sum(own);
    const Each share = (rest / sum(mass)) * mass;

    // The scheme's error can make that rest negative, by more than a thin gas has. So no material gives up more than
    // half of the energy X (p + s) that it holds, and the others make up for that by what they can still give.
    Each given, room;
    for (int k = 0; k < N; ++k) {
      const V held = eos[k].X(mass[k], in.volume[k]) * (in.pressure[k] + eos[k].ea / (V(1) + eos[k].xa));
      const V most = min(V(0.5) * held, held);
      given[k] = min(-share[k], most);
      room[k] = most - max(given[k], min(most, V(0)));
    }
    const V unpaid = -sum(share + given), all_room = sum(room);
    return own + select<V>(unpaid > V(0) && all_room > unpaid, -fma(unpaid / all_room, room, given), share);
  }

  SHOCKMIX_INLINE static Springs springs_of(const Closure& closure, const Tangents& eos, const Each& energy,
                                            const Each& m, const Each& a) {
    Springs springs;
    for (int k = 0; k < N; ++k) {
      const V per_gamma = V(1) / (V(1) + eos[k].xa), X = eos[k].X(m[k], a[k]);
      springs.s[k] = eos[k].ea * per_gamma;
      springs.w[k] = X * per_gamma;
      const V thermal = energy[k] - Y_of(closure, k, eos[k], m[k], a[k]);
      springs.e[k] = thermal * per_gamma;
      springs.b[k] = fma(X, springs.s[k], thermal) * per_gamma;
    }
    return springs;
  }

  /// Solves sum b/(z + d) = S for z = p + min s, where d = s - min s and S = sum w. Each round keeps the softest
  /// materials' pole, b0/z, fits one more pole to the value R and the slope of the others, and solves the quadratic
  /// equation that results. So one round is exact for two materials.
  SHOCKMIX_INLINE static Balance balance(const Springs& in, const Each& a, V guess, MaskOf<V> wanted) {
    V least = V(largest<V>), S = V(0), b0 = V(0);
    for (int k = 0; k < N; ++k) least = select(in.b[k] > V(0), min(least, in.s[k]), least);
    Each d, w, stiff;
    for (int k = 0; k < N; ++k) {
      d[k] = select(in.b[k] > V(0), in.s[k] - least, V(0));
      w[k] = select(in.b[k] > V(0), in.w[k], V(0));
      stiff[k] = select(d[k] > V(0), in.b[k], V(0));
      S += w[k];
      b0 += in.b[k] - stiff[k];
    }
    const V per_S = V(1) / S;
    V z = guess + least;
    for (int k = 0; k < N; ++k) z = max(z, fma(in.b[k], per_S, -d[k]));

    SHOCKMIX_NO_UNROLL
    for (int round = 0; round < rounds; ++round) {
      if (!any(wanted)) break;
      V R = sum(stiff), g = sum(d);  // For two, the pole is the other's own.
      if constexpr (N > 2) {
        const Each pole = make_vec<N>([&](int k) { return V(1) / (z + d[k]); });
        const V value = dot(stiff, pole), slope = dot(stiff, make_vec<N>([&](int k) { return square(pole[k]); }));
        const V h = select(value > V(0), value / slope, z);
        R = value * h;
        g = max(h - z, V(0));
      }
      // The quadratic is S z^2 - B z - b0 g = 0, whose positive root is written in the form that does not cancel.
      const V B = fma(-S, g, b0 + R), T = sqrt(fma(B, B, V(4) * S * b0 * g));
      const V next = select(B > V(0), V(0.5) * (B + T) * per_S, V(2) * b0 * g / (T - B));
      const auto moves = abs(next - z) > V(1e-4) * next;
      z = select(wanted, next, z);
      wanted = wanted && moves;
    }

    // Whatever remains of the sum of D is taken from each material by its compliance.
    const Each pole = make_vec<N>([&](int k) { return V(1) / (z + d[k]); });
    const Each D = make_vec<N>([&](int k) {
      return is_single<V> ? select(in.b[k] > V(0), fma(-w[k], z - least, in.e[k]) * pole[k], V(0))
                          : fma(in.b[k], pole[k], -w[k]);
    });
    const Each compliance = make_vec<N>([&](int k) { return in.b[k] * square(pole[k]); });
    const Each gain = fma(-sum(D) / sum(compliance), compliance, D);
    // Only a tangent that is far off can take away nearly all of a material's volume.
    const Each least_a = V(Closure::all_linear ? 0 : 0.01) * a;
    return {make_vec<N>([&](int k) { return max(a[k] + gain[k], least_a[k]); }),
            make_vec<N>([&](int k) { return max(gain[k], least_a[k] - a[k]); }), z - least};
  }

  /// A tangent that is off by the part x of a material's volume a misplaces the energy (p + s) a x^2 or so. The closure
  /// would turn that into pressure, so it must be small beside the p + s of the softest material.
  SHOCKMIX_INLINE static MaskOf<V> has_left_tangents(const Closure& closure, const Springs& springs,
                                                     const Balance& found, const Each& touching) {
    V softest = V(largest<V>), excess = V(-1);
    for (int k = 0; k < N; ++k) softest = select(springs.b[k] > V(0), min(softest, found.p + springs.s[k]), softest);
    for (int k = 0; k < N; ++k) {
      if (!closure.is_curved(k)) continue;
      const V stiffness = max((found.p + springs.s[k]) * touching[k], softest);
      const V own = square(found.a[k] - touching[k]) * stiffness - V(1e-4) * softest * square(touching[k]);
      excess = select(springs.b[k] > V(0), max(excess, own), excess);
    }
    return excess > V(0);
  }
};

}  // namespace shockmix
