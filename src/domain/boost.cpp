#include "domain/boost.hpp"

namespace shockmix {

template <class Real> struct BoostCells {
  using Lanes = DefaultLanes<Real>;
  using V = typename Lanes::Value;

  Field<Real> field;
  Span<Block> blocks;
  int momentum, planes, rows;
  Point gain;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    const int row = team.league_rank() % (rows * planes), block = team.league_rank() / (rows * planes);
    const Int3 first = {0, row % rows, row / rows}, &live = blocks[block].cells.count;
    if (first[1] >= live[1] || first[2] >= live[2]) return;
    const Index stride = field.layout.variable_stride;
    Lanes::each(team, live[0], [&](int i) SHOCKMIX_LAMBDA_INLINE {
      Real* q = field.at(block, first) + i;
      V rho = V(0), work = V(0);
      for (int k = 0; k < momentum; ++k, q += stride) rho += Memory<V>::load(q);
      for (int d = 0; d < field.layout.dim; ++d, q += stride) {
        const V rho_u = Memory<V>::load(q), change = V(component(gain, d));
        work = fma(change, fma(V(0.5) * rho, change, -rho_u), work);
        Memory<V>::store(q, fma(-rho, change, rho_u));
      }
      Memory<V>::store(q, Memory<V>::load(q) + work);
    });
  }
};

template <class Real> void boost(Domain<Real>& domain, const Point& gain) {
  const Int3& room = domain.state().layout.capacity;
  launch_teams<DefaultLanes<Real>::team_size(128), 0>(
      "shockmix::boost", domain.mesh().size() * room[1] * room[2],
      BoostCells<Real>{domain.state(), span_of(domain.mesh().blocks), domain.kernels().shape().momentum, room[2],
                       room[1], gain});
  domain.note_edit();
}

template void boost(Domain<double>&, const Point&);
template void boost(Domain<float>&, const Point&);

}  // namespace shockmix
