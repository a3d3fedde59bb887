// The interface between a Riemann solver and wave propagation. A solver is a struct template on a model, with
//
//     Fan solve(model, Cell left, Cell right)
//     Waves waves(model, Fan)                                   the three jumps, which add up to right - left
//     State combine(model, Fan, Acoustic, Contact, Acoustic)    the jump that other strengths stand for
//
// Strengths are what a limiter may scale one by one without breaking pressure equilibrium.
#pragma once

#include "shockmix/core/vec.hpp"

namespace shockmix {

template <class V, class Acoustic, class Contact, class Basis> struct WaveFan {
  Vec<V, 3> speed;
  Acoustic left;
  Contact contact;
  Acoustic right;
  Basis basis;  ///< what the solver needs to turn strengths into jumps
};

template <class V, class AcousticJump, class State> struct ThreeWaves {
  AcousticJump left;
  State contact;
  AcousticJump right;
  Vec<V, 3> leftward;  ///< the part of each speed that acts on the left cell: min(speed, 0), but for an entropy fix
};

template <class V> SHOCKMIX_INLINE Vec<V, 3> negative_parts(const Vec<V, 3>& speed) {
  return make_vec<3>([&](int w) { return min(speed[w], V(0)); });
}

}  // namespace shockmix
