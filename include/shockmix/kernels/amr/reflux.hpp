// Refluxing gives each coarse cell beside finer ones the mean of the fine faces' fluxes in place of its own (Berger and
// LeVeque 1998).
//
// A face's record becomes a flux F and a velocity u, and a cell loses F - w u through it, where w is the model's
// nonconservative part of the state. At one pressure and velocity that is linear in the state for every variable
// alike, so the correction keeps an interface in equilibrium.
#pragma once

#include "shockmix/kernels/cell_update.hpp"
#include "shockmix/kernels/flux_recorder.hpp"
#include "shockmix/riemann/fluxes/flux.hpp"
#include "shockmix/sources/gravity.hpp"
#include "shockmix/sources/pressure_floor.hpp"

namespace shockmix {

/// One coarse face between two levels, as the block on either side has it.
struct CoarseFineFace {
  int block, side;
  Int3 cell;   ///< beside the face; on the fine side, the first of those that are
  Index slot;  ///< of the fine side's mean, in the buffer
};

/// The faces that are normal to one axis, and the buffer through which the fine side's means reach the coarse side.
template <class Real> struct CoarseFineFaces {
  int axis;
  Span<CoarseFineFace> list;
  Span<Real> buffer;
};

/// An operator records either fluxes, or the fluctuations of wave propagation.
enum class Recorded { fluxes, fluctuations };

/// Both halves of refluxing read the records through this.
template <class Model, Recorded Kind> struct RefluxInput {
  using Real = typename Model::Value;
  using State = typename Model::State;

  Model model;
  KernelArgs<Real> args;
  CoarseFineFaces<Real> faces;

  struct Reading : FaceFlux<Model> {
    State nonconservative;
  };

  /// `cell` is in the block, and the coarse side of its face lies `beyond` cells on.
  SHOCKMIX_INLINE Reading read(const CoarseFineFace& face, Int3 cell, int beyond) const {
    const int axis = faces.axis;
    const Block& block = args.blocks[face.block];
    const Real* record = &args.records.numbers[flux_record(block, axis, face.side, cell)];
    const State stored = Frame<Model>(args.records.pitch, 0).load(record + args.records.pitch);
    for (int d = 0; d < 3; ++d) cell[d] += d == axis ? beyond : 0;
    const State q = Frame<Model>(args.from.layout.variable_stride, args.axis).load(args.from.at(face.block, cell));
    if constexpr (Kind == Recorded::fluxes) {
      return {{stored, record[0]}, model.nonconservative(model.cons_to_prim(q))};
    } else {
      const Metric<Real> metric = args.template metric<Model>(block, args.axis).moved(component(cell, args.axis));
      auto own = CellUpdate<Model>{model, Real(args.dt())}.enter(q, metric);
      // An unsplit step works in the frame of y, but records its x faces in that of x.
      if (axis != args.axis) own = with_sound_speed(model.cons_to_prim(rotated(own.q, Model::momentum, 1)));
      const bool is_above = (face.side == 1) == (beyond != 0);
      const Real sign = is_above ? -1 : 1;
      State flux = fma(sign, stored, physical_flux<Model>(own));
      if (const double g = component(args.options.gravity, axis); g != 0 && beyond != 0)
        flux = fma(sign, gravity_between_levels<Model>(g, own, metric), flux);
      return {{flux, own.velocity[0]}, model.nonconservative(own)};
    }
  }
};

/// The fine side puts the mean over each coarse face into the buffer. The mean of equal fluxes is exact.
template <class Model, Recorded Kind, class Real = typename Model::Value> struct AverageFineFluxes
    : RefluxInput<Model, Kind> {
  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(Index n) const {
    if (this->args.reductions.is_halted()) return;
    constexpr int parts = 1 << (Model::dim - 1);
    const int axis = this->faces.axis;
    const CoarseFineFace& face = this->faces.list[n];
    const Block& block = this->args.blocks[face.block];
    const Real ring = block.origin[1] * block.per_length[1] + (block.cells.first[1] + face.cell[1] + 1);
    const bool across_rings = this->args.options.geometry != Geometry::cartesian && axis == 0;
    const Real weight = across_rings ? (ring + Real(0.5)) / (2 * ring) : Real(1) / parts;
    FaceFlux<Model> first{}, mean{};
    SHOCKMIX_NO_UNROLL
    for (int part = 0; part < parts; ++part) {
      const int u = part & 1, v = part >> 1;
      const Int3 step = axis == 0 ? Int3{0, u, v} : axis == 1 ? Int3{u, 0, v} : Int3{u, v, 0};
      const auto own = this->read(face, face.cell + step, 2 * face.side - 1);
      if (part == 0) first = mean = {own.flux, own.u};
      mean = {fma(weight, own.flux - first.flux, mean.flux), fma(weight, own.u - first.u, mean.u)};
    }
    this->faces.buffer[face.slot] = mean.u;
    Frame<Model>(1, 0).store(&this->faces.buffer[face.slot + 1], mean.flux);
  }
};

/// The coarse side takes the difference between those means and its own fluxes.
template <class Model, Recorded Kind, class Real = typename Model::Value> struct CorrectCoarseCells
    : RefluxInput<Model, Kind> {
  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(Index n) const {
    const KernelArgs<Real>& given = this->args;
    if (given.reductions.is_halted()) return;
    const int axis = this->faces.axis;
    const CoarseFineFace& face = this->faces.list[n];
    const Block& block = given.blocks[face.block];
    const Real* mean = &this->faces.buffer[face.slot];
    const auto own = this->read(face, face.cell, 0);
    const auto excess = fma(own.u - mean[0], own.nonconservative, Frame<Model>(1, 0).load(mean + 1) - own.flux);

    Real scale = Real(given.weight * given.dt() * block.per_length[axis]) * (face.side == 0 ? 1 : -1);
    const Metric<Real> metric = given.template metric<Model>(block, axis).moved(component(face.cell, axis));
    if (metric.is_radial()) scale *= face.side == 0 ? metric.faces().inner : metric.faces().outer;

    const Frame<Model> frame(given.to.layout.variable_stride, axis);
    Real* cell = given.to.at(face.block, face.cell);
    const auto q = PressureFloor<Model>(this->model, given.options.min_pressure)
                       .apply(this->model.relax(fma(scale, excess, frame.load(cell))));
    frame.store(cell, q);
    if (!admissible(this->model.cons_to_prim(q))) given.reductions.fail();
  }
};

}  // namespace shockmix
