#pragma once

#include "measure/profiles.hpp"

namespace shockmix {

/// Draws the means of one of a case's profiles in colours, over its axis and the time.
void draw_profile(const Path& path, const Case& setup, const Profiles& profiles, std::size_t number);

}  // namespace shockmix
