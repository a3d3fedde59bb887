// This kernel finds the curvature of the interface, once in a step. With f for the smoothed volume fraction,
//
//     n = grad f/|grad f|  at each corner of a cell,    k = -div n,    w = (f (1 - f))^2.
//
// It stores w k and w, so that the means in sources/surface_tension.hpp count the middle of the interface most. More
// smoothing would let a drop of a few cells fall apart.
#pragma once

#include "shockmix/kernels/kernel_args.hpp"

namespace shockmix {

template <int Dim, class Lanes> struct CurvatureKernel {
  using V = typename Lanes::Value;
  using Real = ScalarOf<V>;

  KernelArgs<Real> args;
  int fraction;  ///< the place of the first one in a state

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(const Team& team) const {
    if (args.reductions.is_halted()) return;
    const typename Lanes::Scope scope;
    const Tile tile = args.tiles(team);
    const Block& block = args.blocks[tile.block];
    const Layout &in = args.from.layout, &out = args.curvature.layout;
    const Metric<V> radial(block, Dim - 1, args.options.geometry, 0);
    for_each_value<Lanes>(team, tile, [&](const Int3& cell, int) SHOCKMIX_LAMBDA_INLINE {
      const Real* a = args.from.at(tile.block, cell) + fraction * in.variable_stride;
      const V f = smoothed<V, Dim>(a, in.stride), mixing = f * (V(1) - f);
      const auto is_interface = mixing > V(least_interface_fraction);
      const V w = select(is_interface, square(mixing), V(0));
      const V k = any(is_interface) ? curvature(a, in.stride, block, radial.moved(cell[Dim - 1])) : V(0);
      Real* stored = args.curvature.at(tile.block, cell);
      Memory<V>::store(stored, select(is_interface, w * k, V(0)));
      Memory<V>::store(stored + out.variable_stride, w);
    });
  }

 private:
  SHOCKMIX_COLD static V curvature(const Real* a, Vec<Index, 3> stride, const Block& block, Metric<V> radial) {
    constexpr int corners = 1 << Dim, cells = Dim == 1 ? 3 : Dim == 2 ? 9 : 27;
    Vec<V, cells> f;
    SHOCKMIX_UNROLL
    for (int n = 0; n < cells; ++n) {
      const Index shift = n % 3 - 1 + (Dim > 1 ? n / 3 % 3 - 1 : 0) * stride[1] + (Dim > 2 ? n / 9 - 1 : 0) * stride[2];
      f[n] = smoothed<V, Dim>(a + shift, stride);
    }
    // Bit d of a corner's number says on which side it lies along the axis d, and so do those of the cells round it.
    const auto place = [](int bits) { return (bits & 1) + 3 * (bits >> 1 & 1) + 9 * (bits >> 2); };
    const auto with_side = [](int bits, int d, V x) SHOCKMIX_LAMBDA_INLINE { return (bits >> d & 1) != 0 ? x : -x; };
    V divergence = V(0), outward = V(0);
    SHOCKMIX_UNROLL
    for (int corner = 0; corner < corners; ++corner) {
      const auto gradient = make_vec<Dim>([&](int d) SHOCKMIX_LAMBDA_INLINE {
        const auto parts = make_vec<corners>([&](int n) { return with_side(n, d, f[place(corner) + place(n)]); });
        return V(block.per_length[d]) * sum(parts);
      });
      const auto normal = (V(1) / (sqrt(dot(gradient, gradient)) + V(1e-12 * block.per_length[0]))) * gradient;
      for (int d = 0; d < Dim; ++d)
        divergence = fma(V(2 * block.per_length[d]), with_side(corner, d, normal[d]), divergence);
      outward += normal[Dim - 1];
    }
    if (Dim < 3 && radial.is_radial()) divergence = fma(outward, V(radial.hoops()) / radial.center(), divergence);
    return V(-1.0 / corners) * divergence;
  }
};

}  // namespace shockmix
