// Surface tension makes the pressure jump by J = sigma kappa (a_R - a_L) at a face, where a is the first material's
// volume fraction. So the jumps across an interface add up to Laplace's, and a pressure that follows a balances them
// face by face. The curvature kappa is a weighted mean of what kernels/curvature.hpp has found in the cells nearby.
#pragma once

#include "shockmix/core/vec.hpp"

namespace shockmix {

/// A smaller share of a material, or a smaller jump in it, is no part of an interface.
inline constexpr double least_interface_fraction = 1e-6;

/// Returns the mean with the weights 1, 2, 1 along each of the first `Axes` of these strides.
template <class V, int Axes> SHOCKMIX_INLINE V smoothed(const ScalarOf<V>* at, const Vec<Index, 3>& stride) {
  if constexpr (Axes == 0) {
    return Memory<V>::load(at);
  } else {
    const Index step = stride[Axes - 1];
    return fma(V(0.25), smoothed<V, Axes - 1>(at - step, stride) + smoothed<V, Axes - 1>(at + step, stride),
               V(0.5) * smoothed<V, Axes - 1>(at, stride));
  }
}

/// This is for the faces of one line of cells.
template <class Real> struct SurfaceTension {
  double sigma = 0;
  const Real* line = nullptr;              ///< the weighted curvature in the line's cell 0
  Index to_weight = 0;                     ///< from there
  Index along = 0, across = 0, aside = 0;  ///< the strides of the line, and of the other axes

  /// Returns J at the face below a cell, across which the fraction jumps by `da`.
  template <int Dim, class V> SHOCKMIX_INLINE V jump(V da, int cell) const {
    const auto acts = abs(da) > V(least_interface_fraction);
    if (!any(acts)) return V(0);
    return select(acts, V(sigma) * curvature<V, Dim>(line + cell * along, to_weight, along, across, aside) * da, V(0));
  }

 private:
  /// Both cells of the face are smoothed along every axis, which gives the weights 1, 3, 3, 1 along the line.
  template <class V, int Dim>
  SHOCKMIX_NOINLINE static V curvature(const Real* above, Index to_weight, Index along, Index across, Index aside) {
    Vec<V, 2> sums;
    SHOCKMIX_NO_UNROLL
    for (int k = 0; k < 2; ++k, above += to_weight) {
      const auto layer = [&](int j) SHOCKMIX_LAMBDA_INLINE {
        return smoothed<V, Dim - 1>(above + j * along, {across, aside, 0});
      };
      sums[k] = fma(V(3), layer(-1) + layer(0), layer(-2) + layer(1));
    }
    return sums[0] / (sums[1] + V(1e-30));
  }
};

}  // namespace shockmix
