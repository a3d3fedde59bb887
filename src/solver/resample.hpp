#pragma once

#include "ranks/ranks.hpp"
#include "solver/field_access.hpp"

namespace shockmix {

/// Makes FieldAccess::read() from read_block(). Finer cells are multilinear between a block's, and coarser ones are
/// their mean.
std::vector<OutputCell> resample(const FieldAccess& field, const Ranks& ranks, int level, const CellBox& box);

}  // namespace shockmix
