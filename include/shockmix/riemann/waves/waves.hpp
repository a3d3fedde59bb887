// This file is the interface between a Riemann solver and wave propagation. check_wave_solver() states the contract.
#pragma once

#include "shockmix/models/model.hpp"

namespace shockmix {

/// A solver gives each wave by its strengths, which are what a limiter may scale one by one without breaking pressure
/// equilibrium.
template <class V, class Acoustic, class Contact, class Basis> struct ThreeWaves {
  Vec<V, 3> speed;
  Acoustic left;
  Contact contact;
  Acoustic right;
  Basis basis;  ///< what the solver needs to turn strengths into jumps
};

/// LeVeque's A- dQ and A+ dQ are what a face takes from its left and its right cell, per unit of dt/dx.
template <class State> struct Fluctuations { State minus, plus; };

/// Checks a Riemann solver for wave propagation, such as Hllc<Model>, and what that method asks of its model. A solver
/// is a struct template on a model, and all its members are static.
///
/// - `Waves` is a ThreeWaves, which holds values V and nothing else.
/// - `solve(model, left, right)` returns the Waves between two WaveCells. Their jumps add up to right.q - left.q.
/// - `fluctuations(model, waves, flux)` returns A- dQ + flux and A+ dQ - flux, where `flux` is the face's correction
///   flux. A solver for the fastest sweep also has `fluctuations<true>`, which may assume that the outer waves run
///   apart in every lane.
/// - `combine(model, waves, left, contact, right)` returns the jump in state that other strengths of those waves make.
/// - `sharpens` says whether THINC can act on the contact. Thinc states what it then asks of the model.
/// - `limits_own_densities` says whether the contact must pass through the model's limit_own_densities(). For this as
///   for THINC, `waves.basis.star.rho` is the density on the contact's upwind side.
/// - `takes_pressure_jump` says whether there is also a `solve(model, left, right, J)`, which demands p*R - p*L = J at
///   the contact. Its waves carry the force J and its work J u*, so a body force needs no source term.
/// - `may_outrun_cells` says whether a wave can be faster than the |u| + c of both cells, from which the time step
/// comes.
///   If so, `unforeseen_speed(model, waves)` returns a speed at which no more than one cell may be crossed in a step.
template <class Riemann, class Model> constexpr bool check_wave_solver() {
  static_assert(check_wave_propagation_model<Model>());
  using namespace contract;
  using V = typename Model::Value;
  using State = typename Model::State;
  using Cell = typename Model::WaveCell;
  using Waves = typename Riemann::Waves;
  using Acoustic = decltype(Waves::left);
  using Contact = decltype(Waves::contact);

  static_assert(
      std::is_base_of_v<ThreeWaves<V, Acoustic, Contact, decltype(Waves::basis)>, Waves> && is_record<V, Waves>,
      "A solver's Waves must be a ThreeWaves that consists of the model's values and nothing else.");
  static_assert(is<Waves, decltype(Riemann::solve(some<Model>(), some<Cell>(), some<Cell>()))>,
                "A solver's solve(model, left, right) must return its Waves.");
  static_assert(is<Fluctuations<State>, decltype(Riemann::fluctuations(some<Model>(), some<Waves>(), some<State>()))>,
                "A solver's fluctuations(model, waves, flux) must return Fluctuations<State>.");
  static_assert(is<State, decltype(Riemann::combine(some<Model>(), some<Waves>(), some<Acoustic>(), some<Contact>(),
                                                    some<Acoustic>()))>,
                "A solver's combine(model, waves, left, contact, right) must return a State.");
  if constexpr (Riemann::sharpens || Riemann::limits_own_densities) {
    static_assert(is<typename Model::Contact, Contact> && is<V, decltype(some<Waves>().basis.star.rho)>,
                  "A solver that sharpens or limits own densities needs the model's Contact, and basis.star.rho.");
  }
  if constexpr (Riemann::may_outrun_cells) {
    static_assert(
        is<V, decltype(Riemann::unforeseen_speed(some<Model>(), some<Waves>()))>,
        "A solver that may outrun its cells must have unforeseen_speed(model, waves), which returns a Value.");
  }
  if constexpr (Riemann::takes_pressure_jump) {
    static_assert(is<Waves, decltype(Riemann::solve(some<Model>(), some<Cell>(), some<Cell>(), some<V>()))>,
                  "A solver that takes a pressure jump must have solve(model, left, right, J), which returns Waves.");
  }
  return true;
}

/// Returns the part of each speed that acts on each cell. That is min(s, 0) and max(s, 0), unless an entropy fix has
/// changed the `outward` parts, with which the outer waves act on their own sides.
template <class V>
SHOCKMIX_INLINE Fluctuations<Vec<V, 3>> split_speeds(const Vec<V, 3>& s, V left_outward, V right_outward) {
  return {{left_outward, min(s[1], V(0)), s[2] - right_outward}, {s[0] - left_outward, max(s[1], V(0)), right_outward}};
}
template <class V> SHOCKMIX_INLINE Fluctuations<Vec<V, 3>> split_speeds(const Vec<V, 3>& s) {
  return split_speeds(s, min(s[0], V(0)), max(s[2], V(0)));
}

/// Adds up three waves W: minus = sum s- W + flux, and plus = sum s+ W - flux. The two sums run in mirrored order, so
/// that a mirrored flow gives mirrored bits. If `Subsonic`, each outer wave acts on its own side alone.
template <bool Subsonic = false, class Speeds, class Jump, class State>
SHOCKMIX_INLINE Fluctuations<State> sum_of_waves(const Fluctuations<Speeds>& s, const Jump& left, const State& contact,
                                                 const Jump& right, const State& flux) {
  if constexpr (Subsonic)
    return {fma(s.minus[0], left, fma(s.minus[1], contact, flux)),
            fma(s.plus[2], right, fma(s.plus[1], contact, -flux))};
  return {fma(s.minus[0], left, fma(s.minus[1], contact, fma(s.minus[2], right, flux))),
          fma(s.plus[2], right, fma(s.plus[1], contact, fma(s.plus[0], left, -flux)))};
}

}  // namespace shockmix
