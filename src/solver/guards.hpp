#pragma once

#include "solver/problem.hpp"

namespace shockmix {

/// Returns what a problem's scheme asks of the guarded five-equation model.
Guards guards_for(const Problem& problem);

}  // namespace shockmix
