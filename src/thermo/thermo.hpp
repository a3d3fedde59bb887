// Thermodynamics on the host, for setting cases up and for exact solutions. A state may be a mixture, whose
// materials share one pressure and keep their volume fractions under compression.
#pragma once

#include <optional>
#include <string>

#include "shockmix/models/materials.hpp"

namespace shockmix {

Primitive pure_state(int material, double density, double pressure, const Point& velocity = {});

/// But for round-off.
bool nearly_same(const Primitive& a, const Primitive& b);

/// rho e = X p + Y at the state's densities.
struct EnergyLine {
  double X = 0, Y = 0;
};
EnergyLine energy_line(const Materials& materials, const Primitive& w);

/// NaN if there is no real one.
double sound_speed(const Materials& materials, const Primitive& w);

/// The state with its sound speed and thermal energy.
OutputCell describe(const Materials& materials, const Primitive& w);

/// Why a material cannot have this state; empty if it can.
std::string objection(const Eos& eos, double density, double pressure);

/// `a` with a share of its volume taken by `b`. Masses, momentum and internal energy are kept, and so is a pressure
/// or velocity that the two have in common.
Primitive blend(const Materials& materials, const Primitive& a, const Primitive& b, double share);

/// The same materials at `factor` times the density and another pressure.
Primitive compressed(const Primitive& w, double factor, double pressure);

/// The liquid, if the state is pure Tait liquid.
const Tait* pure_tait(const Materials& materials, const Primitive& w);

/// What a shock leaves behind. Speeds are relative to the gas ahead.
struct Shocked {
  Primitive state;  ///< still with the velocity of the gas ahead
  double piston_speed, shock_speed;
};
/// Empty if the Hugoniot does not reach that far.
std::optional<Shocked> shock_to_pressure(const Materials& materials, const Primitive& ahead, double pressure);
std::optional<Shocked> shock_at_mach(const Materials& materials, const Primitive& ahead, double mach);

}  // namespace shockmix
