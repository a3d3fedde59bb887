#pragma once

#include "solver/side_states.hpp"

namespace shockmix {

/// These cells, on the grid or beyond it, see only one kind of boundary on each side.
struct PatchedBox {
  CellBox cells;
  Boundaries kinds;
  Vec<Vec<int, 2>, 3> patches;  ///< that give those kinds; -1 for the side itself
};

/// Cuts a box of some level where the patches that it lies beyond change.
std::vector<PatchedBox> cut_at_patches(const Problem& problem, int level, const CellBox& box);

}  // namespace shockmix
