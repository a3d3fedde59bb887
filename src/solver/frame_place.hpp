#pragma once

#include "shockmix/core/vec.hpp"

namespace shockmix {

/// This is how far a grid has moved through the fixed frame, and how fast it moves.
struct FramePlace {
  Point offset{}, velocity{};
};

}  // namespace shockmix
