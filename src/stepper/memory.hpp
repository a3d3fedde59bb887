#pragma once

#include <string>

#include "shockmix/core/math.hpp"

namespace shockmix {

/// Throws an InputError that starts with `where`, and says by how much, if the device has fewer bytes free.
void require_memory(const std::string& where, Index cells, double bytes);

}  // namespace shockmix
