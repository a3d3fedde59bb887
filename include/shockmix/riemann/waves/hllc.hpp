#pragma once

#include "shockmix/riemann/hllc_star.hpp"
#include "shockmix/riemann/waves/waves.hpp"

namespace shockmix {

/// This solver gives HLLC's waves for the five-equation model. Acoustic waves are limited component by component, as in
/// Shyue (2006): one ratio for a whole wave drives a trace of material negative.
///
/// Beyond check_wave_propagation_model(), it asks the following of a model.
///
/// - A state holds `n_materials` partial densities, and `n_fractions` volume fractions from the position `fraction` on.
/// - `Contact` is a Vec of the contact's strengths. It starts with the jumps in the masses, so that Model::density()
///   takes it too, and has those in the fractions from the position `contact_fraction` on.
/// - `Model::split_contact(jump, left, right)` returns the Contact of a jump in state between two cells.
/// - `Star` is a record with the density `rho`, and `Model::star(cell, rho, u, p)` returns that on a cell's side.
/// - `rebuild_contact(contact, star)` returns the jump in state that has these strengths, at constant pressure.
template <class Model> struct Hllc {
  using V = typename Model::Value;
  using State = typename Model::State;
  using Cell = typename Model::WaveCell;
  using Acoustic = typename Model::Acoustic;
  using Contact = typename Model::Contact;

  static constexpr bool sharpens = Model::n_materials > 1, limits_own_densities = !Model::all_linear;
  static constexpr bool takes_pressure_jump = true, may_outrun_cells = false;

  struct Basis {
    typename Model::Star star;
    Vec<V, Model::dim> across;  ///< the contact's jumps in tangential momentum and, last, in energy
  };
  using Waves = ThreeWaves<V, Acoustic, Contact, Basis>;

  SHOCKMIX_INLINE static Waves solve(const Model&, const Cell& l, const Cell& r) {
    return waves_of(HllcStar<Model>(l, r), l, r);
  }

  /// Demands p*R - p*L = J at the contact. The fluctuations then add up to the jump in flux, less the force J in the
  /// normal momentum and its work J u* in the energy. Cells at rest with pR - pL = J stay as they are.
  SHOCKMIX_INLINE static Waves solve(const Model&, const Cell& l, const Cell& r, V pressure_jump) {
    return waves_of(HllcStar<Model>(l, r, pressure_jump), l, r);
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

 protected:
  SHOCKMIX_INLINE static Waves waves_of(const HllcStar<Model>& star, const Cell& l, const Cell& r) {
    Waves waves;
    waves.speed = {star.left.speed, star.u, star.right.speed};
    waves.left = star.jump(l, star.left);
    // The right wave leads from the star state to the cell. A jump is linear in the strain, so only that is negated.
    waves.right = star.jump(r, {star.right.speed, star.right.mass_flux, star.right.du, -star.right.strain});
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
};

}  // namespace shockmix
