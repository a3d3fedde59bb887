// Most tiles of a two-material flow hold only one of the materials. A CPU sweeps those with the model for that
// material alone, which has two variables fewer and gives the same bits.
#pragma once

#include "shockmix/kernels/kernel_args.hpp"
#include "shockmix/models/materials.hpp"

namespace shockmix {

/// `Mixed` and `Pure` are one kernel on the volume-fraction models of two materials and of one.
template <class Mixed, class Pure, class Lanes> class PureTileSweep {
  using V = typename Lanes::Value;
  using Real = ScalarOf<V>;

 public:
  using March = std::conditional_t<(Pure::March::scratch_bytes > Mixed::March::scratch_bytes), typename Pure::March,
                                   typename Mixed::March>;

  /// `reach` is how far beyond a tile the kernel reads.
  template <class Both, class One>
  PureTileSweep(const Both& both, const Vec<One, 2>& alone, const KernelArgs<Real>& pass, const Int3& reach)
      : mixed_(both, pass), pure_{{{alone[0], of_sole(pass, 0)}, {alone[1], of_sole(pass, 1)}}}, reach_(reach) {}

  const KernelArgs<Real>& pass() const { return mixed_.pass(); }
  const char* label() const { return mixed_.label(); }

  void operator()(const Team& team) const {
    if (pass().reductions.halted_before(pass().number)) return;
    const Tile tile = pass().tiles(team);
    const int sole = *(pass().from.at(tile) + fraction(pass().from)) == 1 ? 0 : 1;
    if (!holds_only(sole, {tile.block, tile.cells.grown(reach_)})) return mixed_(team);
    pure_[sole](team);
    write_absent(sole, tile);
  }

 private:
  static KernelArgs<Real> of_sole(KernelArgs<Real> pass, int material) {
    pass.sole = material;
    return pass;
  }
  static Index other_mass(const Field<Real>& field, int sole) { return (1 - sole) * field.layout.variable_stride; }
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

  bool holds_only(int sole, const Tile& tile) const {
    const Field<Real>& field = pass().from;
    const Index mass = other_mass(field, sole), share = fraction(field);
    const int last = tile.cells.count[0] - Lanes::width;
    return last >= 0 && all_rows(field, tile, [&](const Real* row) {
             const auto is_pure = [&](int i) {
               return Memory<V>::load(row + mass + i) == V(0) && Memory<V>::load(row + share + i) == V(1 - sole);
             };
             auto pure = is_pure(last);
             for (int i = 0; i < last; i += Lanes::width) pure = pure && is_pure(i);
             return all(pure);
           });
  }

  /// The two variables that the model of one material does not have.
  void write_absent(int sole, const Tile& tile) const {
    const Field<Real>& field = pass().to;
    const Index mass = other_mass(field, sole), share = fraction(field);
    all_rows(field, tile, [&](Real* row) {
      for (int i = 0; i < tile.cells.count[0]; i += Lanes::width) {
        Memory<V>::store(row + mass + i, V(0));
        Memory<V>::store(row + share + i, V(1 - sole));
      }
      return true;
    });
  }

  Mixed mixed_;
  Vec<Pure, 2> pure_;
  Int3 reach_;
};

}  // namespace shockmix
