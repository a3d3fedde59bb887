#pragma once

#include "shockmix/riemann/hllc_star.hpp"
#include "shockmix/riemann/waves/entropy_fix.hpp"
#include "shockmix/riemann/waves/waves.hpp"

namespace shockmix {

/// Holds the two outer waves at a face of a mixture model, and the velocity and pressure between them.
template <class Model> struct OuterWaves {
  using V = typename Model::Value;

  Vec<V, 3> speed;  ///< the contact's is in the middle
  typename Model::Acoustic left, right;
  typename Model::Velocity u;
  V p;
};

/// This is the common part of the solvers of the mixture models. They differ in their outer waves; the contact takes
/// the rest of the jump.
///
/// An outer wave is limited as a whole, by its jump in density. Shyue (1999) limits each component, which under
/// shear loses the sound speed within a few steps.
///
/// Beyond check_wave_propagation_model(), these solvers ask the following of a model, as Mixture has it.
///
/// - The state's first component is the density, and `Velocity` is the type of a cell's velocity.
/// - `Contact` is a Vec of strengths, each of which leaves the pressure and the normal velocity alone.
/// - `Model::split_contact(jump, u)` returns the Contact of a jump in state that moves with the velocity u.
/// - `Model::rebuild_contact(contact, u, p)` returns the jump in state that has these strengths.
template <class Model> struct MixtureWaves {
  using V = typename Model::Value;
  using State = typename Model::State;
  using Cell = typename Model::WaveCell;
  using Jump = typename Model::Acoustic;
  using Strength = Vec<V, 1>;
  static constexpr bool sharpens = false, limits_own_densities = false, takes_pressure_jump = false;
  static constexpr bool may_outrun_cells = true;
  /// A contact holds the model's strengths, and last whatever of the energy jump they do not account for.
  using Contact = Vec<V, Model::Contact::size + 1>;

  struct Basis {
    Jump left, right;
    typename Model::Velocity u;
    V p, left_outward, right_outward;
  };
  using Waves = ThreeWaves<V, Strength, Contact, Basis>;

  template <bool EntropyFix> SHOCKMIX_INLINE static Waves complete(const Model& model, const Cell& l, const Cell& r,
                                                                   const OuterWaves<Model>& outer) {
    Waves waves;
    Basis& basis = waves.basis;
    waves.speed = outer.speed;
    waves.left = {outer.left[0]};
    waves.right = {outer.right[0]};
    basis.left = outer.left;
    basis.right = outer.right;
    basis.u = outer.u;
    basis.p = outer.p;

    const State jump = fma(V(-1), basis.left + basis.right, r.q - l.q);
    const auto parts = Model::split_contact(jump, basis.u);
    waves.contact = resized<Contact::size>(parts);
    waves.contact[Contact::size - 1] =
        jump[Model::energy] - Model::rebuild_contact(parts, basis.u, basis.p)[Model::energy];
    basis.left_outward = min(waves.speed[0], V(0));
    basis.right_outward = max(waves.speed[2], V(0));
    if constexpr (EntropyFix) {
      basis.left_outward = outward_speed(model, l, basis.left, waves.speed[0], V(-1));
      basis.right_outward = outward_speed(model, r, -basis.right, waves.speed[2], V(1));
    }
    return waves;
  }

  SHOCKMIX_INLINE static V unforeseen_speed(const Model&, const Waves& waves) { return abs(waves.speed[1]); }

  SHOCKMIX_INLINE static Fluctuations<State> fluctuations(const Model&, const Waves& waves, const State& flux) {
    const Basis& basis = waves.basis;
    return sum_of_waves(split_speeds(waves.speed, basis.left_outward, basis.right_outward), basis.left,
                        rebuild(waves, waves.contact), basis.right, flux);
  }

  SHOCKMIX_INLINE static State combine(const Model&, const Waves& waves, const Strength& left, const Contact& contact,
                                       const Strength& right) {
    const auto scaled = [](V wanted, const Jump& wave)
                            SHOCKMIX_LAMBDA_INLINE { return select(wave[0] == V(0), V(0), wanted / wave[0]) * wave; };
    return fma(V(1), scaled(left[0], waves.basis.left) + scaled(right[0], waves.basis.right), rebuild(waves, contact));
  }

 private:
  SHOCKMIX_INLINE static State rebuild(const Waves& waves, const Contact& parts) {
    State jump = Model::rebuild_contact(resized<Contact::size - 1>(parts), waves.basis.u, waves.basis.p);
    jump[Model::energy] += parts[Contact::size - 1];
    return jump;
  }
};

/// This solver's waves pass through the two star states of HllcStar. `Speeds` chooses the outer wave speeds; the jump
/// conditions then fix the rest, so mass, momentum and energy are conserved whatever the choice. The contact moves with
/// the mean of the tangential velocities, weighted by the roots of the star densities.
template <class Model, class Speeds> struct StarWaves : MixtureWaves<Model> {
  using V = typename Model::Value;
  using Cell = typename Model::WaveCell;

  SHOCKMIX_INLINE static OuterWaves<Model> outer_waves(const Cell& l, const Cell& r) {
    const HllcStar<Model> star(l, r, Speeds::template of<Model>(l, r));
    OuterWaves<Model> outer;
    outer.speed = {star.left.speed, star.u, star.right.speed};
    outer.left = star.jump(l, star.left);
    outer.right = -star.jump(r, star.right);
    const V root_l = sqrt(l.q[0] + outer.left[0]), root_r = sqrt(r.q[0] - outer.right[0]);
    outer.u = (V(1) / (root_l + root_r)) * (root_l * l.velocity + root_r * r.velocity);
    outer.u[0] = star.u;
    outer.p = V(0.5) * (star.pressure(l, star.left) + star.pressure(r, star.right));
    return outer;
  }

  SHOCKMIX_INLINE static auto solve(const Model& model, const Cell& l, const Cell& r) {
    return MixtureWaves<Model>::template complete<Speeds::needs_entropy_fix>(model, l, r, outer_waves(l, r));
  }
};

template <class Model> using MixtureHllc = StarWaves<Model, BoundingSpeeds>;

}  // namespace shockmix
