// These functions find the blocks round a box, and the levels that the blocks should have.
#pragma once

#include "blocks/block_map.hpp"
#include "blocks/refinement.hpp"

namespace shockmix {

/// Returns the blocks within `reach` cells of a box of some level, across periodic sides too. A block may come twice.
std::vector<int> blocks_near(const BlockMap& map, const Boundaries& boundaries, int level, const CellBox& box,
                             int reach);

/// A request says that some cells of a block call for a level.
struct LevelRequest {
  int block, level;
  CellBox cells;
};

/// Returns for each block the highest level that is requested within `buffer` cells of it, as far as `refine` allows.
std::vector<int> wanted_levels(const BlockMap& map, const Boundaries& boundaries, const Refinement& refine,
                               const std::vector<LevelRequest>& requests, int buffer);

}  // namespace shockmix
