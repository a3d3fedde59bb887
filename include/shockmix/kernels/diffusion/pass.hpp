// One pass of diffusion is an unsplit forward Euler step of viscosity, heat conduction and the mixing of two gases. The
// passes end a time step, so the last one takes its totals, and the rate from which the next step counts its passes.
#pragma once

#include "shockmix/kernels/diagnostics.hpp"
#include "shockmix/kernels/diffusion/conduction.hpp"
#include "shockmix/kernels/diffusion/mixing.hpp"
#include "shockmix/kernels/diffusion/viscosity.hpp"
#include "shockmix/kernels/flux_recorder.hpp"
#include "shockmix/sources/pressure_floor.hpp"

namespace shockmix {

/// This is for the five-equation model. Without a field args.to, it only takes the diagnostics of args.from.
template <class Model, class Lanes> class DiffusionPass {
  using V = typename Lanes::Value;
  using State = typename Model::State;
  using Cells = Stencil<Model>;
  static constexpr int dim = Model::dim, last = dim - 1;
  static constexpr bool may_mix = Model::all_linear && Model::n_materials == 2;

 public:
  KernelArgs<ScalarOf<V>> args;

  SHOCKMIX_SETUP DiffusionPass(const Materials& materials, const Transport& transport)
      : model_(materials),
        transport_(transport),
        bounds_(transport, materials),
        thermometer_(materials),
        mixing_(materials, transport.diffusivity),
        is_viscous_(transport.is_viscous()),
        conducts_(transport.conducts()) {}

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(const Team& team) const {
    if (args.reductions.is_halted()) return;
    const typename Lanes::Scope scope;
    const Tile tile = args.tiles(team);
    const Block& block = args.blocks[tile.block];
    const Frame<Model> out(args.to.layout.variable_stride, 0);
    const FluxRecorder<Model> recorder(args, block, tile);
    PressureFloor<Model> floor(model_, args.options.min_pressure);
    Diagnostics<Model> diagnostics(model_, args, tile, last);
    V rate = V(0);
    for_each_value<Lanes>(team, tile, [&](const Int3& place, int live) SHOCKMIX_LAMBDA_INLINE {
      const Cells cells(args, tile.block, place);
      State q = cells.state(Cells::middle);
      if (args.to.data.size > 0) {
        q = floor.apply(model_.relax(diffused(cells, recorder, place - tile.cells.first)), live);
        out.store(args.to.at(tile.block, place), q);
      }
      const auto cell = model_.cons_to_prim(rotated(q, Model::momentum, last));
      diagnostics.check(cell, live);
      if (!diagnostics.counts()) return;
      diagnostics.count(cell, cells.metric(last), live);
      const V own = closeness(cells) * bounds_.largest(Model::fractions(q), resized<Model::n_materials>(q));
      rate = select(Memory<V>::count_from(0) < V(live), max(rate, own), rate);
    });
    args.reductions.add_floored(floor.cells_raised());
    diagnostics.report(team, args.takes_totals);
    if (args.takes_totals) diagnostics.report_diffusion_rate(team, rate);
  }

 private:
  /// Returns the sum over a cell's faces of area/(volume h), which is sum 2/h^2 on a flat grid, and the hoops' part.
  SHOCKMIX_INLINE static V closeness(const Cells& cells) {
    const auto per_length = make_vec<dim>([&](int d) { return cells.per_length(d); });
    const V flat = V(2) * dot(per_length, per_length);
    const Metric<V> radial = cells.metric(last);
    if (dim == 3 || !SHOCKMIX_UNLIKELY(radial.is_radial())) return flat;
    const FaceAreas<V> areas = radial.faces();
    return fma(areas.inner + areas.outer - V(2), square(per_length[last]), flat) + areas.curvature / radial.center();
  }

  SHOCKMIX_INLINE State diffused(const Cells& cells, const FluxRecorder<Model>& recorder, const Int3& in_tile) const {
    State q = cells.state(Cells::middle);
    Vec<FacePair<Model>, dim> faces;
    const Metric<V> radial = cells.metric(last);
    const bool is_radial = dim < 3 && SHOCKMIX_UNLIKELY(radial.is_radial());
    State change = filled<Model::n_vars>(V(0));
    if (is_viscous_) {
      const ViscousStress<Model> stress(cells, transport_);
      SHOCKMIX_UNROLL
      for (int d = 0; d < dim; ++d) stress.add_to(faces[d], d);
      if (is_radial) change[Model::momentum + last] = -V(args.dt()) * radial.faces().curvature * stress.hoop_stress();
    }
    if (conducts_) {
      const V own = thermometer_(model_, q);
      SHOCKMIX_UNROLL
      for (int d = 0; d < dim; ++d) add_conduction(faces[d], d, cells, own, model_, thermometer_, transport_);
    }
    if constexpr (may_mix) {
      SHOCKMIX_UNROLL
      for (int d = 0; d < dim; ++d) {
        if (transport_.diffusivity > 0) mixing_.add_to(faces[d], d, cells, model_);
      }
    }

    V volume = V(1);
    SHOCKMIX_UNROLL
    for (int d = 0; d < dim; ++d) {
      if constexpr (dim > 1) record(recorder, faces[d], d, in_tile);
      V inner = cells.metric(d).dt_dx(), outer = inner;
      if (d == last && is_radial) {
        inner *= radial.faces().inner;
        outer *= radial.faces().outer;
      }
      change = change + (inner * faces[d].flux[0] - outer * faces[d].flux[1]);
      volume += inner * faces[d].volume[0] - outer * faces[d].volume[1];
    }
    q = q + change;
    if constexpr (may_mix) {  // The gases reach one temperature in the time h^2/(8 D).
      if (transport_.diffusivity > 0)
        q[Model::fraction] =
            mixing_.fraction(q, volume, V(4.0 / dim * transport_.diffusivity * args.dt()) * closeness(cells));
    }
    return q;
  }

  /// Keeps the fluxes of those faces that lie between two levels.
  SHOCKMIX_INLINE static void record(const FluxRecorder<Model>& recorder, const FacePair<Model>& faces, int axis,
                                     Int3 face) {
    SHOCKMIX_UNROLL
    for (int side = 0; side < 2; ++side, ++face[axis]) {
      if (!recorder.meets(axis, face)) continue;
      const State flux = rotated(faces.flux[side], Model::momentum, axis);
      recorder.put(axis, face, flux, flux, faces.volume[side]);
    }
  }

  Model model_;
  Transport transport_;
  Diffusivities bounds_;
  Thermometer<Model> thermometer_;
  GasMixing<Model> mixing_;
  bool is_viscous_, conducts_;
};

}  // namespace shockmix
