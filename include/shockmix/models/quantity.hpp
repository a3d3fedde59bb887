#pragma once

#include "shockmix/core/tolerance.hpp"
#include "shockmix/models/materials.hpp"

namespace shockmix {

/// A quantity is a number that can be read off one cell.
struct Quantity {
  enum Kind {
    density,
    pressure,
    velocity,
    speed,
    volume_fraction,
    mass_fraction,
    speed_of_sound,
    thermal_energy,
    uncut_pressure,
    temperature,
    max_pressure
  };
  Kind kind = density;
  int index = 0;  ///< the axis or the material

  /// A thermal quantity needs each material's equation of state at its own density, which takes far longer.
  SHOCKMIX_INLINE bool is_thermal() const { return kind == thermal_energy || kind == temperature; }

  /// This is for a quantity that is not thermal.
  SHOCKMIX_INLINE double of(const OutputCell& cell) const {
    switch (kind) {
      case density: return cell.density();
      case pressure: return cell.pressure;
      case velocity: return cell.velocity[index];
      case speed: return sqrt(dot(cell.velocity, cell.velocity));
      case volume_fraction: return cell.fraction[index];
      case mass_fraction: return cell.mass[index] / cell.density();
      case speed_of_sound: return cell.sound_speed;
      case uncut_pressure: return cell.uncut_pressure;
      case max_pressure: return cell.max_pressure;
      default: return not_a_number;
    }
  }

  SHOCKMIX_INLINE double of(const OutputCell& cell, const Materials& materials) const {
    if (!is_thermal()) return of(cell);
    if (kind == thermal_energy) return cell.thermal_energy;
    // The thermal energy counts from the reference curve, which is cold unless it is a Hugoniot.
    double heat = cell.thermal_energy * cell.density();
    for (int k = 0; k < materials.count; ++k) {
      const LinearShock* solid = materials.eos[k].as<LinearShock>();
      if (!solid || !(cell.mass[k] > 0 && cell.fraction[k] > Tolerance<double>::absent_fraction)) continue;
      const double cv = materials.cv[k];
      heat += cell.mass[k] * cv * solid->hugoniot_temperature(cell.mass[k] / cell.fraction[k], materials.T0[k], cv);
    }
    return heat / dot(cell.mass, materials.cv);
  }
};

}  // namespace shockmix
