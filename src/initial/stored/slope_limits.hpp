// These say how much of a slope a stored cell may keep.
#pragma once

#include <vector>

#include "thermo/conserved.hpp"

namespace shockmix {

/// Returns a neighbour's state with the cell's own amounts of the materials that are mere traces in both. Traces fall
/// off steeply, and would otherwise flatten every other slope.
Primitive with_traces_of(const Primitive& cell, Primitive neighbour);

/// Returns the part of the slope between two neighbours that keeps the fractions, the density, the pressure and the
/// velocity at a face between their values in the cells on either side of it. `reaches` are the distances to the cell's
/// faces, over that between the neighbours.
double monotone_part(const Primitive& below, const Primitive& cell, const Primitive& above,
                     const Vec<double, 2>& reaches);

/// Returns the part of these changes, one for each corner, that leaves a state much like the cell or its neighbours.
double admissible_part(const Materials& materials, const Primitive& cell, const std::vector<Primitive>& neighbours,
                       const std::vector<Conserved>& changes);

}  // namespace shockmix
