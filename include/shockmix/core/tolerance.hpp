// This file holds the thresholds at which the physics takes a quantity for round-off, or keeps it off a singularity.
// Every one is relative, so that no result depends on the units.
#pragma once

#include "shockmix/core/math.hpp"

namespace shockmix {

/// V is a number or a SIMD pack. Only the five-equation model runs in single precision. The thresholds of the others
/// need a second value before they do: in a float, 1 - 1e-8 is 1.
template <class V> struct Tolerance {
  /// A material with no more than this volume fraction counts as absent, since its own density, the ratio of its
  /// partial density to its fraction, is then mostly round-off.
  static constexpr double absent_fraction = 1e-12;

  /// A cell is not relaxed if no more than this part of its volume has passed its faces.
  static constexpr double negligible_volume = is_single<V> ? 1e-9 : 1e-12;

  /// An equation of state is not evaluated below this part of its material's typical density, as some divide by rho.
  static constexpr double least_density = 1e-12;

  /// A cell counts as pure Tait liquid if the other materials fill no more of it than this. The value
  /// must exceed the round-off of a fraction near 1.
  static constexpr double tait_impurity = is_single<V> ? 1e-6 : 1e-10;

  /// The Mie-Grüneisen mixture resets its terms in a cell whose fraction is this close to 1. The reset disturbs the
  /// pressure at a moving interface in proportion to this threshold, which is therefore close to round-off.
  static constexpr double reset_impurity = 5e-14;

  /// A jump in mass is attributed to a jump in volume fraction only up to this multiple of the mixture's density. The
  /// rest is a density wave, which the round-off in the fractions must not scale.
  static constexpr double greatest_density_ratio = 1e4;

  /// The central fluxes take a jump for round-off below this part of the quantity's size. An absolute threshold would
  /// turn RICCA into Rusanov's flux on water and air in SI units.
  static constexpr double negligible_jump = 1e-10;

  /// The two-shock solver keeps its acoustic estimate if no pressure jump exceeds this part of the bulk modulus.
  static constexpr double acoustic_jump = 1e-9;

  /// Its iteration ends when a step is below this part of the sum of the bulk modulus and the star pressure's size.
  static constexpr double star_pressure_step = 1e-7;

  /// It keeps the square of a shock's mass flux above this part of (rho c)^2, so that the root is real and not zero.
  static constexpr double least_mass_flux_squared = 1e-6;

  /// It keeps the specific volume behind a shock above this part of that ahead, so that a trial density is positive.
  static constexpr double least_volume_ratio = 0.02;

  /// THINC takes a cell for pure if a fraction is this close to 0 or 1, because it divides masses by fractions.
  static constexpr double thinc_trace = 1e-8;
  /// This takes its place where one fraction is what the other leaves of 1, and so has fewer digits.
  static constexpr double thinc_trace_of_remainder = is_single<V> ? 1e-5 : thinc_trace;

  /// THINC averages over at least this part of a cell, because its formula for the mean is 0/0 at rest.
  static constexpr double least_swept_part = is_single<V> ? 1e-3 : 1e-5;
};

}  // namespace shockmix
