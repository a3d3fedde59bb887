// The interface between a Riemann solver and wave propagation. A solver is a struct template on a model, with
//
//     Waves solve(model, Cell left, Cell right)
//     Push fluctuations(model, Waves, State flux)                         the fluctuations, with `flux` moved from left
//     to right State combine(model, Waves, Acoustic, Contact, Acoustic)    the jump that other strengths stand for
//     sharpens                                                  whether THINC can act on its contact
//     limits_own_densities                                      whether its contact needs the model's second limiting
//
// Strengths are what a limiter may scale one by one without breaking pressure equilibrium.
#pragma once

#include "shockmix/core/vec.hpp"

namespace shockmix {

template <class V, class Acoustic, class Contact, class Basis> struct ThreeWaves {
  Vec<V, 3> speed;
  Acoustic left;
  Contact contact;
  Acoustic right;
  Basis basis;  ///< what the solver needs to turn strengths into jumps
};

/// What a face takes from the cells on its two sides, per unit of dt/dx.
template <class State> struct Fluctuations { State minus, plus; };

/// The part of each speed that acts on each cell, given those of the outer waves that act on their own sides.
template <class V>
SHOCKMIX_INLINE Fluctuations<Vec<V, 3>> split_speeds(const Vec<V, 3>& s, V left_outward, V right_outward) {
  return {{left_outward, min(s[1], V(0)), s[2] - right_outward}, {s[0] - left_outward, max(s[1], V(0)), right_outward}};
}
template <class V> SHOCKMIX_INLINE Fluctuations<Vec<V, 3>> split_speeds(const Vec<V, 3>& s) {
  return split_speeds(s, min(s[0], V(0)), max(s[2], V(0)));
}

/// Adds up three waves. The two sums run in mirrored order, so that a mirrored flow gives mirrored bits.
/// If `Subsonic`, each outer wave acts on its own side alone.
template <bool Subsonic = false, class Speeds, class Jump, class State>
SHOCKMIX_INLINE Fluctuations<State> sum_of_waves(const Fluctuations<Speeds>& s, const Jump& left, const State& contact,
                                                 const Jump& right, const State& flux) {
  if constexpr (Subsonic)
    return {fma(s.minus[0], left, fma(s.minus[1], contact, flux)),
            fma(s.plus[2], right, fma(s.plus[1], contact, -flux))};
  return {fma(s.minus[0], left, fma(s.minus[1], contact, fma(s.minus[2], right, flux))),
          fma(s.plus[2], right, fma(s.plus[1], contact, fma(s.plus[0], left, -flux)))};
}

}  // namespace shockmix
