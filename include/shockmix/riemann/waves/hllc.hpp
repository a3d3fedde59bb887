#pragma once

#include "shockmix/riemann/waves/waves.hpp"

namespace shockmix {

/// Outer wave speeds that bound those of both cells (Davis 1988). Shyue (2006) prints ur + cl for ur + cr, which fails
/// on the mirror image of his example 4.1.
struct BoundingSpeeds {
  static constexpr bool needs_entropy_fix = false;

  template <class Model> SHOCKMIX_INLINE static Vec<typename Model::Value, 2> of(const typename Model::WaveCell& l,
                                                                                 const typename Model::WaveCell& r) {
    return {min(l.velocity[0] - l.c, r.velocity[0] - r.c), max(l.velocity[0] + l.c, r.velocity[0] + r.c)};
  }
};

/// Speeds and star values of the three-wave HLL solver (Shyue 2006, Sect. 3.1). Every sum pairs its mirror terms,
/// and equal states give waves that are exactly zero.
template <class Model> struct HllcStar {
  using V = typename Model::Value;
  using Cell = typename Model::WaveCell;

  /// The passage from a cell to its star state.
  struct Side {
    V speed;
    V mass_flux;  ///< rho (speed - u)
    V du;         ///< u* - u
    V strain;     ///< rho*/rho - 1
  };
  Side left, right;
  V u;

  SHOCKMIX_INLINE HllcStar(const Cell& l, const Cell& r) : HllcStar(l, r, BoundingSpeeds::of<Model>(l, r)) {}

  SHOCKMIX_INLINE HllcStar(const Cell& l, const Cell& r, const Vec<V, 2>& speeds) {
    const V ul = l.velocity[0], ur = r.velocity[0];
    left.speed = speeds[0];
    right.speed = speeds[1];
    left.mass_flux = Model::density(l.q) * (left.speed - ul);
    right.mass_flux = Model::density(r.q) * (right.speed - ur);
    // Speeds are kept times `span` until the end, so that neither division waits for the other.
    const V half_jump = V(0.5) * (ur - ul), mean = V(0.5) * (ul + ur), span = left.mass_flux - right.mass_flux;
    const V lead = fma(-half_jump, left.mass_flux + right.mass_flux, r.p - l.p), drift = lead / span;
    const V gap_left = fma(left.speed - mean, span, -lead), gap_right = fma(right.speed - mean, span, -lead);
    const V both = V(1) / (gap_left * gap_right);
    u = mean + drift;
    left.du = drift + half_jump;
    right.du = drift - half_jump;
    left.strain = fma(half_jump, span, lead) * gap_right * both;
    right.strain = fma(-half_jump, span, lead) * gap_left * both;
  }

  /// The star state less the cell's: Eq. (30).
  SHOCKMIX_INLINE auto jump(const Cell& cell, const Side& side) const {
    const V strain = side.strain;
    auto wave = Model::compress(cell, strain, side.du);
    wave[Model::momentum] = strain * (Model::density(cell.q) * side.speed);
    wave[Model::energy] = strain * fma(side.mass_flux, u, cell.q[Model::energy] + cell.p);
    return wave;
  }

  SHOCKMIX_INLINE static V pressure(const Cell& cell, const Side& side) { return fma(side.mass_flux, side.du, cell.p); }
};

/// HLLC waves for the volume-fraction model. Acoustic waves are limited component by component, as in the paper:
/// one ratio for a whole wave drives a trace of material negative.
template <class Model> struct Hllc {
  using V = typename Model::Value;
  using State = typename Model::State;
  using Cell = typename Model::WaveCell;
  using Acoustic = typename Model::Acoustic;
  using Contact = typename Model::Contact;

  static constexpr bool sharpens = Model::n_materials > 1 && !is_single<V>, limits_own_densities = !Model::all_linear;
  static constexpr bool takes_pressure_jump = false;

  struct Basis {
    typename Model::Star star;
    Vec<V, Model::dim> across;  ///< the contact's jumps in tangential momentum and, last, in energy
  };
  using Waves = ThreeWaves<V, Acoustic, Contact, Basis>;

  SHOCKMIX_INLINE static Waves solve(const Model&, const Cell& l, const Cell& r) {
    const HllcStar<Model> star(l, r);
    Waves waves;
    waves.speed = {star.left.speed, star.u, star.right.speed};
    waves.left = star.jump(l, star.left);
    waves.right =
        star.jump(r, {star.right.speed, star.right.mass_flux, star.right.du, -star.right.strain});  // linear in strain
    const State jump = fma(V(-1), waves.left + waves.right, r.q - l.q);
    waves.contact = Model::split_contact(jump, l, r);
    waves.basis.across = make_vec<Model::dim>([&](int d) { return jump[Model::momentum + 1 + d]; });
    const auto state = [&](const Cell& cell, const typename HllcStar<Model>::Side& side) {
      const V rho = Model::density(cell.q);
      return Model::star(cell, fma(side.strain, rho, rho), star.u, star.pressure(cell, side));
    };
    waves.basis.star = select<V>(star.u >= V(0), state(l, star.left), state(r, star.right));
    return waves;
  }

  template <bool Subsonic = false>
  SHOCKMIX_INLINE static Fluctuations<State> fluctuations(const Model&, const Waves& waves, const State& flux) {
    State contact;
    for (int k = 0; k < Model::n_materials; ++k) contact[k] = waves.contact[k];
    contact[Model::momentum] = waves.speed[1] * Model::density(waves.contact);
    for (int d = 0; d < Model::dim; ++d) contact[Model::momentum + 1 + d] = waves.basis.across[d];
    for (int k = 0; k < Model::n_fractions; ++k)
      contact[Model::fraction + k] = waves.contact[Model::contact_fraction + k];
    const auto speeds =
        Subsonic ? split_speeds(waves.speed, waves.speed[0], waves.speed[2]) : split_speeds(waves.speed);
    return sum_of_waves<Subsonic>(speeds, waves.left, contact, waves.right, flux);
  }

  SHOCKMIX_INLINE static State combine(const Model& model, const Waves& waves, const Acoustic& left,
                                       const Contact& contact, const Acoustic& right) {
    return fma(V(1), left + right, model.rebuild_contact(contact, waves.basis.star));
  }
};

}  // namespace shockmix
