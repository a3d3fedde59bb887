// Most tiles of a two-material flow hold only one of the materials. A team sweeps those with the model for that
// material alone, which has two variables fewer and gives the same bits.
//
//     the field's variables     m_0, m_1, momentum..., energy, a_0      its sums    m_0, m_1, a_0, a_1, momentum...
//     those of one material     m, momentum..., energy                              m, a, momentum...
#pragma once

#include "shockmix/kernels/kernel_args.hpp"

namespace shockmix {

/// `Mixed` and `Pure` are one kernel on the five-equation models of two materials and of one.
template <class Mixed, class Pure, class Lanes> class PureTileSweep {
  using V = typename Lanes::Value;
  using Real = ScalarOf<V>;

 public:
  using March = std::conditional_t<(Pure::March::scratch_bytes > Mixed::March::scratch_bytes), typename Pure::March,
                                   typename Mixed::March>;
  static_assert(Pure::March::team_size() == Mixed::March::team_size());

  /// `reach` is how far beyond a tile the kernel reads. The kernels are made from a model, the arguments and `more`.
  template <class Both, class One, class... More>
  SHOCKMIX_SETUP PureTileSweep(const Both& both, const Vec<One, 2>& alone, const Int3& reach,
                               const KernelArgs<Real>& args, const More&... more)
      : mixed_(both, args, more...),
        pure_{{{alone[0], for_material(args, 0), more...}, {alone[1], for_material(args, 1), more...}}},
        reach_(reach) {}

  SHOCKMIX_INLINE const KernelArgs<Real>& args() const { return mixed_.args(); }
  const char* label() const { return mixed_.label(); }

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(const Team& team) const {
    if (args().reductions.is_halted()) return;
    const Tile tile = args().tiles(team);
    const int material = args().from.at(tile)[pure_[0].args().absent.fraction] == 1 ? 0 : 1;
    if (!is_absent(team, pure_[material].args().absent, {tile.block, tile.cells.grown(reach_)})) return mixed_(team);
    pure_[material](team);
    for (int k = 0; k < 2 && args().takes_totals && team.team_rank() == 0; ++k)
      args().reductions.write(args().tiles.number(team), ReductionSlot::first_sum + 2 * k + 1 - material, 0);
  }

 private:
  /// A GPU's thread has nothing else to do while it waits for memory, so it asks for so many cells at once.
  static constexpr int at_once = 12;

  static KernelArgs<Real> for_material(KernelArgs<Real> args, int material) {
    args.variables = {{material, 2}, 1};
    args.sums = {{material, 2 + material}, 2};
    const Layout& layout = args.from.layout;
    args.absent = {(1 - material) * layout.variable_stride, (layout.n_vars - 1) * layout.variable_stride,
                   Real(1 - material)};
    return args;
  }

  /// Every thread of the team must call this, and gets the same answer.
  SHOCKMIX_INLINE bool is_absent(const Team& team, const AbsentMaterial<Real>& other, const Tile& tile) const {
    const Field<Real>& field = args().from;
    const Int3& count = tile.cells.count;
    const Real* first = field.at(tile);
    V trace = V(count[0] < Lanes::width ? 1 : 0);
    if constexpr (Lanes::on_cpu) {
      for (int k = 0; k < count[2]; ++k) {
        for (int j = 0; j < count[1] && all(trace == V(0)); ++j) {
          const Real* row = first + field.layout.shift({0, j, k});
          Lanes::each(team, count[0], [&](int i) SHOCKMIX_LAMBDA_INLINE {
            trace = trace + other.template trace<V>(row + min(i, count[0] - Lanes::width));
          });
        }
      }
    } else if constexpr (March::across) {  // Such a tile has a thread for each of its columns.
      const int axis = args().axis, plane = team.team_rank() / count[0], length = component(count, axis);
      const Int3 foot = {team.team_rank() % count[0], axis == 2 ? plane : 0, axis == 1 ? plane : 0};
      const Real* column = first + field.layout.shift(foot);
      const Index step = component(field.layout.stride, axis);
      for (int n = 0; plane < component(count, 3 - axis) && n < length && trace == 0; n += at_once) {
        SHOCKMIX_UNROLL
        for (int k = 0; k < at_once; ++k) trace += other.template trace<V>(column + min(n + k, length - 1) * step);
      }
    } else {
      const unsigned size = tile.cells.size(), width = count[0], height = count[1], threads = team.team_size();
      for (unsigned own = team.team_rank(); own < size && trace == 0; own += at_once * threads) {
        SHOCKMIX_UNROLL
        for (int k = 0; k < at_once; ++k) {
          const unsigned n = min(own + k * threads, size - 1), row = n / width;
          trace += other.template trace<V>(first +
                                           field.layout.shift({int(n % width), int(row % height), int(row / height)}));
        }
      }
    }
    int is_pure = all(trace == V(0)) ? 1 : 0;
    reduce_over(team, Kokkos::Min<int>(is_pure));
    return is_pure != 0;
  }

  Mixed mixed_;
  Vec<Pure, 2> pure_;
  Int3 reach_;
};

}  // namespace shockmix
