// Prolongation makes fine cells from coarse ones. The states of one pressure and velocity lie in a plane, so slopes
// that are limited by one factor for all the variables keep an interface in equilibrium. A cell's children add up to
// it.
#pragma once

#include "shockmix/mesh/box_view.hpp"
#include "shockmix/mesh/field.hpp"
#include "shockmix/models/materials.hpp"
#include "shockmix/parallel/lanes.hpp"

namespace shockmix {

template <class Model> struct Prolong {
  using Real = typename Model::Value;
  using State = typename Model::State;
  using Slopes = Vec<State, Model::dim>;
  static constexpr int children = 1 << Model::dim;

  Model model;
  Span<Prolongation> list;
  Span<Real> buffer, field;

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(const Team& team) const {
    const typename DefaultLanes<Real>::Scope scope;
    const Prolongation& job = list[team.league_rank()];
    const Frame<Model> in(job.from.variable_stride, 0), out(job.to.variable_stride, 0);
    const int cells = job.count[0] * job.count[1] * job.count[2];
    for (int n = team.team_rank(); n < cells; n += team.team_size()) {
      const Int3 cell = {n % job.count[0], n / job.count[0] % job.count[1], n / job.count[0] / job.count[1]};
      const Real* coarse = &buffer[job.from.at(cell)];
      const State q = in.load(coarse);
      const auto bias = Real(job.rings.bias(cell[1]));
      Slopes slopes;
      const bool varies = limited_slopes(in, coarse, job.from.stride, bias, slopes);
      Vec<State, children> fine;
      bool sloped = varies;
      for (int c = 0; c < children && sloped; ++c) {
        State change = Real(c & 1 ? 1 : -1) * slopes[0];
        for (int d = 1; d < Model::dim; ++d)
          change = change + (Real(c >> d & 1 ? 1 : -1) - (d == 1 ? bias : 0)) * slopes[d];
        fine[c] = q + change;
        sloped = admissible(model.cons_to_prim(fine[c]));
      }
      for (int c = 0; c < children; ++c) {
        const Int3 place = 2 * cell + Int3{c & 1, c >> 1 & 1, c >> 2} - job.fine.first;
        bool wanted = true;
        State child = sloped ? fine[c] : q;
        for (int d = 0; d < Model::dim; ++d) {
          wanted = wanted && place[d] >= 0 && place[d] < job.fine.count[d];
          if (job.mirrored[d]) child[Model::momentum + d] = -child[Model::momentum + d];
        }
        if (wanted) out.store(&field[job.to.at(place)], child);
      }
    }
  }

 private:
  /// Finds the change over a quarter of the cell along each axis, such that no child leaves the range of the neighbours
  /// in any variable but the momentum. Returns false if there is no change.
  SHOCKMIX_INLINE static bool limited_slopes(const Frame<Model>& frame, const Real* cell, const Vec<Index, 3>& stride,
                                             Real bias, Slopes& slopes) {
    const State q = frame.load(cell);
    State low = q, high = q, reach = filled<Model::n_vars>(Real(0));
    for (int d = 0; d < Model::dim; ++d) {
      const State below = frame.load(cell - stride[d]), above = frame.load(cell + stride[d]);
      slopes[d] = Real(0.125) * (above - below);
      for (int k = 0; k < Model::n_vars; ++k) {
        low[k] = min(low[k], min(below[k], above[k]));
        high[k] = max(high[k], max(below[k], above[k]));
        reach[k] += abs(slopes[d][k]) * (d == 1 ? 1 + bias : 1);
      }
    }
    const Real rho = Model::density(q);
    Real factor = 1, largest_reach = 0;
    for (int k = 0; k < Model::n_vars; ++k) {
      largest_reach = max(largest_reach, reach[k]);
      const Variable kind = Model::kind(k);
      if (kind == Variable::momentum) continue;
      // Round-off and the last traces of a material must not flatten the other variables.
      const Real scale = max(abs(q[k]), kind == Variable::mass       ? rho
                                        : kind == Variable::fraction ? min(rho, Real(1))
                                                                     : 0);
      const Real room = min(high[k] - q[k], q[k] - low[k]);
      if (high[k] - low[k] <= Real(64 * epsilon<Real>) * scale) {
        for (int d = 0; d < Model::dim; ++d) slopes[d][k] = 0;
      } else if (room < factor * reach[k]) {
        factor = room / reach[k];
      }
    }
    for (int d = 0; d < Model::dim; ++d) slopes[d] = factor * slopes[d];
    return factor * largest_reach > 0;
  }
};

}  // namespace shockmix
