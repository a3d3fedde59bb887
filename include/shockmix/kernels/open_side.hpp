// The ghost cell of an open side is the last cell plus one incoming wave. With u the outward velocity, the wave has the
// height
//
//     d = (Z (u - u_far) - C (p - p_far + I))/(1 + C),    Z^2 = rho (rho c^2 + (1 + G/2)(p_far - p)),
//
// where G is the Grüneisen coefficient. Z is the mass flux of a shock between the two pressures, so a shock that runs
// into the far state leaves with d = 0. Without a centre C = 1 and I = 0; solver/far_field.hpp explains the others.
//
// A side that is driven by a wave of excess pressure s has the far state behind that wave: p_far + s and u_far - s/Z.
#pragma once

#include "shockmix/mesh/box_view.hpp"
#include "shockmix/mesh/field.hpp"
#include "shockmix/mesh/side_face.hpp"
#include "shockmix/models/materials.hpp"
#include "shockmix/parallel/lanes.hpp"

namespace shockmix {

/// This is one layer of ghost cells, each of which holds a copy of the last cell before the side.
struct OpenBox {
  CellBox source;  ///< those last cells, on the grid of their level
  BoxView ghosts, far;
  Vec<bool, 3> mirrored;
  int level, axis, outward;
  /// A radial outflow has no far state. Its flow slows as it spreads, to this part of the last cell's velocity: a copy
  /// would carry more and more volume, and so draw the pressure down without bound.
  bool has_far_state, has_wave;
  double spreading;
  double fall;       ///< gravity times the way from the last cell to the ghost
  Index first_face;  ///< the number of the side's first SideFace, or -1 if it has no centre
  CellBox side;      ///< the base cells along the side

  OpenBox part(const CellBox& cells) const {
    OpenBox box = *this;
    box.source = cells;
    box.ghosts.first = ghosts.at(cells.first - source.first);
    box.far.first = far.at(cells.first - source.first);
    return box;
  }
};

template <class Real> struct OpenGhostArgs {
  Span<OpenBox> boxes;
  Span<Real> field, far_states;
  Span<SideFace> faces;
  Span<double> waves;  ///< the excess pressure for each far state
  Index first_far_state;
};

template <class Model> struct OpenGhosts {
  using Real = typename Model::Value;
  using State = typename Model::State;
  using Cell = typename Model::Cell;

  Model model;
  OpenGhostArgs<Real> args;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    const typename DefaultLanes<Real>::Scope scope;
    const OpenBox& box = args.boxes[team.league_rank()];
    const Frame<Model> frame(box.ghosts.variable_stride, box.axis);
    for (int n = team.team_rank(); n < box.source.size(); n += team.team_size()) {
      const Int3 cell = box.source.cell(n), place = cell - box.source.first;
      Real* ghost = &args.field[box.ghosts.at(place)];
      const Cell last = derive(frame.load(ghost));
      if (!box.has_far_state) {
        if (last.velocity[0] != 0) frame.store(ghost, changed(last, last.p, Real(box.spreading) * last.velocity[0]));
        continue;
      }
      State far = Frame<Model>(box.far.variable_stride, box.axis).load(&args.far_states[box.far.at(place)]);
      for (int d = 1; d < Model::dim; ++d) {
        if (component(box.mirrored, Frame<Model>::rotated(d, box.axis))) far[Model::momentum + d] *= -1;
      }
      const Int3 base = make_vec<3>([&](int d) { return cell[d] >> box.level; });
      const SideFace face = box.first_face < 0 ? SideFace{} : args.faces[box.first_face + box.side.position(base)];
      if (box.has_wave) far = behind_wave(derive(far), Real(args.waves[box.far.at(place) - args.first_far_state]), box);
      frame.store(ghost, beyond(last, derive(far), Real(box.outward), Real(box.fall), face));
    }
  }

 private:
  SHOCKMIX_COLD Cell derive(State q) const { return model.cons_to_prim(q); }

  /// Returns Z^2 for the shock between a cell's pressure and p.
  SHOCKMIX_INLINE Real squared_mass_flux(const Cell& cell, Real p) const {
    const Real rho = Model::density(cell.q);
    return rho * fma(1 + Real(0.5) / model.energy_per_pressure(cell), p - cell.p, rho * cell.c2);
  }

  SHOCKMIX_INLINE State behind_wave(const Cell& far, Real excess, const OpenBox& box) const {
    const Real Z = sqrt(squared_mass_flux(far, far.p + excess));
    return changed(far, far.p + excess, far.velocity[0] - Real(box.outward) * excess / Z);
  }

  /// Where the flow enters, it brings the far state's materials, densities and tangential velocity.
  SHOCKMIX_INLINE State beyond(const Cell& last, const Cell& far, Real outward, Real fall, const SideFace& face) const {
    const Real u = outward * last.velocity[0], u_far = outward * far.velocity[0], C = Real(face.cosine);
    if (u_far <= -sqrt(far.c2) && u <= -sqrt(last.c2)) return far.q;
    const Real rho = Model::density(last.q), Z2 = squared_mass_flux(last, far.p);
    if (u >= sqrt(last.c2) || !(Z2 > 0)) return last.q;
    const Real Z = sqrt(Z2), d = (Z * (u - u_far) - C * (last.p - far.p + Real(face.memory))) / (1 + C);
    const Real p = last.p + d + rho * fall, velocity = last.velocity[0] - outward * d / Z;
    const State q = changed(outward * velocity < 0 ? far : last, p, velocity);
    return admissible(derive(q)) ? q : last.q;
  }

  /// Returns a cell's state after a wave that gives it this pressure, at this normal velocity.
  SHOCKMIX_COLD State changed(Cell cell, Real p, Real velocity) const {
    if (p == cell.p && velocity == cell.velocity[0]) return cell.q;
    const Real rho = Model::density(cell.q), shrinkage = rho * (p - cell.p) / squared_mass_flux(cell, p);
    const Real strain = shrinkage / (1 - shrinkage);
    State q = fma(strain, cell.q - model.nonconservative(cell), cell.q);
    q[Model::momentum] = Model::density(q) * velocity;
    q[Model::energy] +=
        Real(0.5) * (strain * (p + cell.p) + Model::density(q) * (square(velocity) - square(cell.velocity[0])));
    // The energy is now on the Hugoniot, whose pressure is p only for a stiffened gas.
    const Cell reached = derive(q);
    q[Model::energy] += (p - reached.p) * model.energy_per_pressure(reached);
    return q;
  }
};

}  // namespace shockmix
