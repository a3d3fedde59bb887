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
    const int material = *(args().from.at(tile) + fraction(args().from)) == 1 ? 0 : 1;
    if (!holds_only(team, material, {tile.block, tile.cells.grown(reach_)})) return mixed_(team);
    pure_[material](team);
    write_absent(team, material, tile);
    for (int k = 0; k < 2 && args().takes_totals && team.team_rank() == 0; ++k)
      args().reductions.write(args().tiles.number(team), ReductionSlot::first_sum + 2 * k + 1 - material, 0);
  }

 private:
  static KernelArgs<Real> for_material(KernelArgs<Real> args, int material) {
    args.variables = {{material, 2}, 1};
    args.sums = {{material, 2 + material}, 2};
    return args;
  }
  SHOCKMIX_INLINE static Index other_mass(const Field<Real>& field, int material) {
    return (1 - material) * field.layout.variable_stride;
  }
  SHOCKMIX_INLINE static Index fraction(const Field<Real>& field) { return (field.layout.n_vars - 1) * field.layout.variable_stride; }

  /// Calls f(first cell of the row) until one returns false.
  template <class F> SHOCKMIX_INLINE static bool all_rows(const Field<Real>& field, const Tile& tile, const F& f) {
    for (int k = 0; k < tile.cells.count[2]; ++k) {
      for (int j = 0; j < tile.cells.count[1]; ++j) {
        if (!f(field.at(tile) + field.layout.shift({0, j, k}))) return false;
      }
    }
    return true;
  }

  /// Every thread of the team must call this, and gets the same answer.
  SHOCKMIX_INLINE bool holds_only(const Team& team, int material, const Tile& tile) const {
    const Field<Real>& field = args().from;
    const Index mass = other_mass(field, material), a_0 = fraction(field);
    const int last = tile.cells.count[0] - Lanes::width;
    const auto is_pure_row = [&](const Real* row) SHOCKMIX_LAMBDA_INLINE {
      auto pure = V(0) == V(0);
      Lanes::each(team, tile.cells.count[0], [&](int lane) SHOCKMIX_LAMBDA_INLINE {
        const Real* cell = row + min(lane, last);
        pure = pure && Memory<V>::load(cell + mass) == V(0) && Memory<V>::load(cell + a_0) == V(1 - material);
      });
      return all(pure);
    };
    int is_pure = last >= 0 && all_rows(field, tile, is_pure_row) ? 1 : 0;
    reduce_over(team, Kokkos::Min<int>(is_pure));
    return is_pure != 0;
  }

  /// Writes the two variables that the model of one material does not have.
  SHOCKMIX_INLINE void write_absent(const Team& team, int material, const Tile& tile) const {
    const Field<Real>& field = args().to;
    const Index mass = other_mass(field, material), a_0 = fraction(field);
    all_rows(field, tile, [&](Real* row) SHOCKMIX_LAMBDA_INLINE {
      Lanes::each(team, tile.cells.count[0], [&](int i) SHOCKMIX_LAMBDA_INLINE {
        Memory<V>::store(row + mass + i, V(0));
        Memory<V>::store(row + a_0 + i, V(1 - material));
      });
      return true;
    });
  }

  Mixed mixed_;
  Vec<Pure, 2> pure_;
  Int3 reach_;
};

}  // namespace shockmix
