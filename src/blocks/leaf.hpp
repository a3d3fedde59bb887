#pragma once

#include <array>

#include "shockmix/core/vec.hpp"

namespace shockmix {

/// A leaf is a block that holds cells. Each level halves the blocks of the one before it along every axis.
struct Leaf {
  int level = 0;
  Int3 place{};  ///< counted in blocks of its level, from the grid's low corner
  int rank = 0;  ///< the rank that holds it

  /// A key tells a block from any other, whatever their ranks.
  using Key = std::array<int, 4>;
  Key key() const { return {level, place[0], place[1], place[2]}; }
};

}  // namespace shockmix
