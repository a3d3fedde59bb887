#pragma once

#include <optional>

#include "shockmix/models/materials.hpp"

namespace shockmix {

/// Two of these fix the state of a material. The energy is the internal one, per mass.
struct StateData {
  std::optional<double> density, pressure, temperature, energy;
};

/// Returns the density and the pressure, with NaN for what the data leave open. Of several densities with a real sound
/// speed, it takes the one that is nearest to the material's own, or the least if it has none.
Vec<double, 2> solve_state(const Materials& materials, int material, const StateData& given);

}  // namespace shockmix
