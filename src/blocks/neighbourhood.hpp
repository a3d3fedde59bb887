// What lies round a block, and which levels the blocks should have.
#pragma once

#include "blocks/block_map.hpp"
#include "blocks/refinement.hpp"

namespace shockmix {

/// The blocks within `reach` cells of a box of some level, across periodic sides too. Some may come twice.
std::vector<int> blocks_near(const BlockMap& map, const Boundaries& boundaries, int level, const CellBox& box,
                             int reach);

/// Cells of a block that call for some level.
struct LevelRequest {
  int block, level;
  CellBox cells;
};

/// A level for each block: the highest that is demanded within `buffer` cells of it, as far as `refine` allows.
std::vector<int> wanted_levels(const BlockMap& map, const Boundaries& boundaries, const Refinement& refine,
                               const std::vector<LevelRequest>& requests, int buffer);

}  // namespace shockmix
