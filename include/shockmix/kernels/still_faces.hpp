// A face between equal cells is still: its waves are exactly zero, and so is all that it gives its cells. A GPU's
// thread neither solves nor limits such a face. This holds for the kernels without Extras::all.
#pragma once

#include "shockmix/kernels/wave_propagation.hpp"

namespace shockmix {

/// Says whether two cells' states differ in any bit.
template <class Model, class Cell> SHOCKMIX_INLINE bool differ(const Cell& l, const Cell& r) {
  decltype(bits_of(l.p)) differences = 0;
  SHOCKMIX_UNROLL
  for (int k = 0; k < Model::n_vars; ++k) differences |= bits_of(l.q[k]) ^ bits_of(r.q[k]);
  return differences != 0;
}

/// The waves of a still face have no speed either. Those of a face that is not `wanted` are the same.
template <class Riemann, class Model, class Cell>
SHOCKMIX_INLINE typename Riemann::Waves waves_unless_still(const Model& model, const Cell& l, const Cell& r,
                                                           bool wanted) {
  if (!wanted || !differ<Model>(l, r)) return {};
  return Riemann::solve(model, l, r);
}

template <class Waves> SHOCKMIX_INLINE bool is_still(const Waves& waves) {
  return (bits_of(waves.speed[0]) | bits_of(waves.speed[2])) == 0;
}

}  // namespace shockmix
