// The host uses this thermodynamics to set cases up and for exact solutions. A state may be a mixture, whose materials
// have one pressure. Under compression they keep their volume fractions, unless Materials::guards relaxes them: each
// then follows its own isentrope or Hugoniot.
#pragma once

#include <optional>
#include <string>

#include "shockmix/models/materials.hpp"

namespace shockmix {

Primitive pure_state(int material, double density, double pressure, const Point& velocity = {});

/// Returns whether two states differ only by round-off.
bool nearly_same(const Primitive& a, const Primitive& b);

/// At a state's densities the internal energy is linear in the pressure: rho e = X p + Y.
struct EnergyLine {
  double X = 0, Y = 0;
};
EnergyLine energy_line(const Materials& materials, const Primitive& w);

/// Returns NaN if the state has no real sound speed.
double sound_speed(const Materials& materials, const Primitive& w);

/// Returns the sound speed of a mixture whose materials stay at one pressure by trading volume (Wood 1930).
double wood_speed(const Materials& materials, const Primitive& w);

/// Says whether a state is a mixture whose materials trade volume.
bool is_relaxed_mixture(const Materials& materials, const Primitive& w);

/// Returns the speed at which a weak wave runs, which is Wood's in such a mixture.
double acoustic_speed(const Materials& materials, const Primitive& w);

/// Returns each material's d ln(own density)/d ln(density) in a weak wave.
PerMaterial own_strains(const Materials& materials, const Primitive& w);

/// Returns the state with its sound speed and thermal energy.
OutputCell describe(const Materials& materials, const Primitive& w);

/// Returns why a material cannot have this state, or an empty text if it can.
std::string objection(const Eos& eos, double density, double pressure);

/// Returns a warning if the state lies below the reference curve, from where an expansion may break down, and else an
/// empty text.
std::string expansion_warning(const Jwl& material, double density, double pressure);

/// Returns `a` with a fraction of its volume taken by `b`. Masses, momentum and internal energy are kept, and so is a
/// pressure or velocity that the two have in common.
Primitive blend(const Materials& materials, const Primitive& a, const Primitive& b, double fraction);

/// Returns the same materials at `factor` times the density and at another pressure.
Primitive compressed(const Primitive& w, double factor, double pressure);

/// Returns the liquid if the state is pure Tait liquid, and else null.
const Tait* pure_tait(const Materials& materials, const Primitive& w);

/// This describes the flow behind a shock. Speeds are relative to the gas ahead.
struct Shocked {
  Primitive state;  ///< still with the velocity of the gas ahead
  double piston_speed, shock_speed;
};
/// Both return nothing if the Hugoniot does not reach that far.
std::optional<Shocked> shock_to_pressure(const Materials& materials, const Primitive& ahead, double pressure);
std::optional<Shocked> shock_at_mach(const Materials& materials, const Primitive& ahead, double mach);

}  // namespace shockmix
