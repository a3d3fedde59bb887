// Most tiles of a two-material flow hold only one of the materials. A CPU sweeps those with the model for that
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

  /// `reach` is how far beyond a tile the kernel reads. The kernels are made from a model, the arguments and `more`.
  template <class Both, class One, class... More>
  SHOCKMIX_SETUP PureTileSweep(const Both& both, const Vec<One, 2>& alone, const Int3& reach,
                               const KernelArgs<Real>& args, const More&... more)
      : mixed_(both, args, more...),
        pure_{{{alone[0], for_material(args, 0), more...}, {alone[1], for_material(args, 1), more...}}},
        reach_(reach) {}

  const KernelArgs<Real>& args() const { return mixed_.args(); }
  const char* label() const { return mixed_.label(); }

  SHOCKMIX_FLATTEN void operator()(const Team& team) const {
    if (args().reductions.is_halted()) return;
    const Tile tile = args().tiles(team);
    const int material = *(args().from.at(tile) + fraction(args().from)) == 1 ? 0 : 1;
    if (!holds_only(material, {tile.block, tile.cells.grown(reach_)})) return mixed_(team);
    pure_[material](team);
    write_absent(material, tile);
    for (int k = 0; k < 2 && args().takes_totals; ++k)
      args().reductions.write(args().tiles.number(team), ReductionSlot::first_sum + 2 * k + 1 - material, 0);
  }

 private:
  static KernelArgs<Real> for_material(KernelArgs<Real> args, int material) {
    args.variables = {{material, 2}, 1};
    args.sums = {{material, 2 + material}, 2};
    return args;
  }
  static Index other_mass(const Field<Real>& field, int material) {
    return (1 - material) * field.layout.variable_stride;
  }
  static Index fraction(const Field<Real>& field) { return (field.layout.n_vars - 1) * field.layout.variable_stride; }

  /// Calls f(first cell of the row) until one returns false.
  template <class F> static bool all_rows(const Field<Real>& field, const Tile& tile, const F& f) {
    for (int k = 0; k < tile.cells.count[2]; ++k) {
      for (int j = 0; j < tile.cells.count[1]; ++j) {
        if (!f(field.at(tile) + field.layout.shift({0, j, k}))) return false;
      }
    }
    return true;
  }

  bool holds_only(int material, const Tile& tile) const {
    const Field<Real>& field = args().from;
    const Index mass = other_mass(field, material), a_0 = fraction(field);
    const int last = tile.cells.count[0] - Lanes::width;
    return last >= 0 && all_rows(field, tile, [&](const Real* row) {
             const auto is_pure = [&](int i) {
               return Memory<V>::load(row + mass + i) == V(0) && Memory<V>::load(row + a_0 + i) == V(1 - material);
             };
             auto pure = is_pure(last);
             for (int i = 0; i < last; i += Lanes::width) pure = pure && is_pure(i);
             return all(pure);
           });
  }

  /// Writes the two variables that the model of one material does not have.
  void write_absent(int material, const Tile& tile) const {
    const Field<Real>& field = args().to;
    const Index mass = other_mass(field, material), a_0 = fraction(field);
    all_rows(field, tile, [&](Real* row) {
      for (int i = 0; i < tile.cells.count[0]; i += Lanes::width) {
        Memory<V>::store(row + mass + i, V(0));
        Memory<V>::store(row + a_0 + i, V(1 - material));
      }
      return true;
    });
  }

  Mixed mixed_;
  Vec<Pure, 2> pure_;
  Int3 reach_;
};

}  // namespace shockmix
