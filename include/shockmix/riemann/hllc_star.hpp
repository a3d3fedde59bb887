// The star states of the HLLC solver serve both wave propagation and the Runge-Kutta method.
#pragma once

#include "shockmix/models/model.hpp"

namespace shockmix {

/// These outer wave speeds bound those of both cells (Davis 1988):
///
///     S_L = min(u_L - c_L, u_R - c_R),    S_R = max(u_L + c_L, u_R + c_R).
///
/// Shyue (2006) prints u_R + c_L for u_R + c_R, which fails on the mirror image of his example 4.1.
struct BoundingSpeeds {
  static constexpr bool needs_entropy_fix = false;

  template <class Model> SHOCKMIX_INLINE static Vec<typename Model::Value, 2> of(const typename Model::WaveCell& l,
                                                                                 const typename Model::WaveCell& r) {
    return {min(l.velocity[0] - l.c, r.velocity[0] - r.c), max(l.velocity[0] + l.c, r.velocity[0] + r.c)};
  }
};

/// Holds the speeds and the star values of the three-wave HLL solver (Shyue 2006, Sect. 3.1). With K for L or R, and
/// the mass fluxes M_K = rho_K (S_K - u_K), the textbook's formulas are
///
///     S*     = (p_R - p_L + M_L u_L - M_R u_R)/(M_L - M_R),    the velocity of HLL's middle state, Eq. (29)
///     rho*_K = rho_K (S_K - u_K)/(S_K - S*),
///     p*_K   = p_K + M_K (S* - u_K).
///
/// The code computes jumps and not states, and every sum pairs its mirror terms. So equal states give waves that are
/// exactly zero, and mirrored states give mirrored bits.
///
/// It asks of a model what check_acoustic_model() states.
template <class Model> struct HllcStar {
  using V = typename Model::Value;
  using Cell = typename Model::WaveCell;

  /// A side is the passage from a cell to its star state.
  struct Side {
    V speed;      ///< S_K
    V mass_flux;  ///< M_K
    V du;         ///< S* - u_K
    V strain;     ///< rho*_K/rho_K - 1, which is (S* - u_K)/(S_K - S*)
  };
  Side left, right;
  V u;  ///< S*, the speed of the contact

  SHOCKMIX_INLINE HllcStar(const Cell& l, const Cell& r) : HllcStar(l, r, BoundingSpeeds::of<Model>(l, r)) {}

  /// The caller chooses S_L and S_R.
  SHOCKMIX_INLINE HllcStar(const Cell& l, const Cell& r, const Vec<V, 2>& speeds) : HllcStar(l, r, speeds, r.p - l.p) {}

  /// Demands p*_R - p*_L = J at the contact, where J is the `pressure_jump` that a force such as gravity holds up. That
  /// only replaces p_R - p_L by p_R - p_L - J in S*, and each side keeps its own star pressure.
  SHOCKMIX_INLINE HllcStar(const Cell& l, const Cell& r, V pressure_jump)
      : HllcStar(l, r, BoundingSpeeds::of<Model>(l, r), (r.p - l.p) - pressure_jump) {}

  /// `dp` is the part of p_R - p_L that drives the waves. With dM = M_L - M_R, the formula for S* is rearranged to
  ///
  ///     (S* - u_mean) dM = dp - (M_L + M_R)(u_R - u_L)/2.
  ///
  /// Differences of speeds are kept multiplied by dM until the end, so that neither division waits for the other.
  SHOCKMIX_INLINE HllcStar(const Cell& l, const Cell& r, const Vec<V, 2>& speeds, V dp) {
    const V u_L = l.velocity[0], u_R = r.velocity[0], S_L = speeds[0], S_R = speeds[1];
    const V M_L = Model::density(l.q) * (S_L - u_L), M_R = Model::density(r.q) * (S_R - u_R);
    const V half_du = V(0.5) * (u_R - u_L), u_mean = V(0.5) * (u_L + u_R), dM = M_L - M_R;
    const V dS_star_dM = fma(-half_du, M_L + M_R, dp);            // (S* - u_mean) dM
    const V dS_star = regular_quotient(dS_star_dM, dM);           // S* - u_mean
    const V dS_L_dM = fma(S_L - u_mean, dM, -dS_star_dM);         // (S_L - S*) dM
    const V dS_R_dM = fma(S_R - u_mean, dM, -dS_star_dM);         // (S_R - S*) dM
    const V per_product = regular_reciprocal(dS_L_dM * dS_R_dM);  // one division serves both sides
    u = u_mean + dS_star;
    left = {S_L, M_L, dS_star + half_du, fma(half_du, dM, dS_star_dM) * dS_R_dM * per_product};
    right = {S_R, M_R, dS_star - half_du, fma(-half_du, dM, dS_star_dM) * dS_L_dM * per_product};
  }

  /// Returns the star state less the cell's. By Eq. (30), masses and tangential momenta grow as the density does, and
  ///
  ///     (rho u)* = rho* S*,    (rho E)* = (rho*/rho) rho E + (p* S* - p u)/(S - S*).
  ///
  /// Their jumps are strain rho S and strain (rho E + p + M S*), so the whole wave is linear in the strain.
  SHOCKMIX_INLINE auto jump(const Cell& cell, const Side& side) const {
    const V strain = side.strain;
    auto wave = Model::compress(cell, strain, side.du);
    wave[Model::momentum] = strain * (Model::density(cell.q) * side.speed);
    wave[Model::energy] = strain * fma(side.mass_flux, u, total_energy<Model>(cell) + cell.p);
    return wave;
  }

  /// Returns p*_K.
  SHOCKMIX_INLINE static V pressure(const Cell& cell, const Side& side) { return fma(side.mass_flux, side.du, cell.p); }
};

}  // namespace shockmix
