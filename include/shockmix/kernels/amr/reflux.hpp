// Gives each coarse cell on a seam the mean of the fine faces' fluxes in place of its own (Berger and LeVeque 1998).
//
// A face's record becomes a flux F and a velocity u, and a cell loses F - w u through it, where w is zero for what is
// conserved and the carried part of what is not. At one pressure and velocity that is linear in the state for every
// variable alike, so the correction keeps an interface in equilibrium.
#pragma once

#include "shockmix/kernels/cell_update.hpp"
#include "shockmix/kernels/diagnostics.hpp"
#include "shockmix/kernels/flux_recorder.hpp"
#include "shockmix/riemann/fluxes/flux.hpp"

namespace shockmix {

/// One coarse face of a seam, from either side.
struct CoarseFineFace {
  int block, side;
  Int3 cell;   ///< beside the face; on the fine side, the first of those that are
  Index slot;  ///< of the fine side's mean, in the store
};

/// With `Staged` the records are those of a Runge-Kutta stage, and else of wave propagation.
template <class Model, bool Staged> struct Reflux {
  using Real = typename Model::Value;
  using State = typename Model::State;

  Model model;
  KernelArgs<Real> pass;
  double weight;  ///< of this pass's update in the new state
  int axis;
  bool radial;  ///< whether the grid is axisymmetric
  Kokkos::View<CoarseFineFace*> faces{};
  Kokkos::View<Real*> store{};
  bool fine_side = false;

  KOKKOS_INLINE_FUNCTION void operator()(int n) const {
    if (pass.reductions.halted_before(pass.number)) return;
    if (fine_side) average(faces(n));
    else correct(faces(n));
  }

 private:
  /// `cell` is in the block, and the coarse side of its face lies `beyond` cells on.
  SHOCKMIX_INLINE FaceFlux<Model> seen(const CoarseFineFace& face, Int3 cell, int beyond, State& carried) const {
    const Block& block = pass.blocks(face.block);
    const Real* record = &pass.seams(flux_record(block, axis, face.side, cell));
    const State stored = Frame<Model>(pass.seam_pitch, 0).load(record + pass.seam_pitch);
    for (int d = 0; d < 3; ++d) cell[d] += d == axis ? beyond : 0;
    const State q = Frame<Model>(pass.from.layout.variable_stride, pass.axis)
                        .load(pass.from.at(pass.from.layout.offset(face.block, cell)));

    if constexpr (Staged) {
      carried = model.nonconservative(model.cons_to_prim(q));
      return {stored, record[0]};
    } else {
      auto own = CellUpdate<Model>{model, Real(pass.dt), 0}.enter(
          q, {pass.geometry, &block, pass.axis, component(cell, pass.axis)});
      if (axis != pass.axis)
        own = with_sound_speed(model.cons_to_prim(rotated(own.q, Model::momentum, 1)));  // an unsplit step's x faces
      carried = model.nonconservative(own);
      const bool is_above = (face.side == 1) == (beyond != 0);
      return {fma(Real(is_above ? -1 : 1), stored, physical_flux<Model>(own)), own.velocity[0]};
    }
  }

  SHOCKMIX_INLINE void average(const CoarseFineFace& face) const {
    constexpr int parts = 1 << (Model::dim - 1);
    const Block& block = pass.blocks(face.block);
    const Real ring = block.origin[1] * block.per_length[1] + (block.cells.first[1] + face.cell[1] + 1);
    const Real share = radial && axis == 0 ? (ring + Real(0.5)) / (2 * ring) : Real(1) / parts;
    State carried;
    FaceFlux<Model> first{}, mean{};
    SHOCKMIX_NO_UNROLL
    for (int part = 0; part < parts; ++part) {
      const int u = part & 1, v = part >> 1;
      const Int3 step = axis == 0 ? Int3{0, u, v} : axis == 1 ? Int3{u, 0, v} : Int3{u, v, 0};
      const FaceFlux<Model> own = seen(face, face.cell + step, 2 * face.side - 1, carried);
      if (part == 0) first = mean = own;
      mean = {fma(share, own.flux - first.flux, mean.flux),
              fma(share, own.u - first.u, mean.u)};  // exact if all are equal
    }
    store(face.slot) = mean.u;
    Frame<Model>(1, 0).store(&store(face.slot + 1), mean.flux);
  }

  SHOCKMIX_INLINE void correct(const CoarseFineFace& face) const {
    const Block& block = pass.blocks(face.block);
    State carried;
    const FaceFlux<Model> own = seen(face, face.cell, 0, carried);
    const State excess =
        fma(own.u - store(face.slot), carried, Frame<Model>(1, 0).load(&store(face.slot + 1)) - own.flux);
    Real scale = Real(weight * pass.dt * block.per_length[axis]) * (face.side == 0 ? 1 : -1);
    if (radial && axis == 1) {
      const Shell<Real> shell = Radius<Real>{Geometry::axisymmetric, &block, 1, face.cell[1]}.shell();
      scale *= face.side == 0 ? shell.inner : shell.outer;
    }
    const Frame<Model> frame(pass.to.layout.variable_stride, axis);
    Real* cell = pass.to.at(pass.to.layout.offset(face.block, face.cell));
    Diagnostics<Model> diagnostics(model, pass, block, axis);
    const State q = diagnostics.relax(fma(scale, excess, frame.load(cell)), 1);
    frame.store(cell, q);
    if (!admissible(model.cons_to_prim(q))) pass.reductions.flag(pass.number);
  }
};

}  // namespace shockmix
