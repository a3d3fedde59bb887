#pragma once

#include "geometry/interpolation.hpp"
#include "solver/problem.hpp"

namespace shockmix {

/// Returns the fluid cells of the finest level in which a source acts. A cell gains its weight times the source's
/// strength, in volume per volume and time; for a pressure, that is yet to be divided by rho c. Throws InputError if
/// there is no such cell.
std::vector<WeightedCell> source_cells(const Problem& problem, const Source& source);

}  // namespace shockmix
