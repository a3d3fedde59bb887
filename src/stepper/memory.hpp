#pragma once

#include <string>

#include "shockmix/core/math.hpp"

namespace shockmix {

/// What is free on this rank's GPU, or its share of what is free on its machine.
double free_bytes_of_rank();

/// Throws an InputError that starts with `where`, and says by how much, if this rank has fewer bytes free.
void require_memory(const std::string& where, Index cells, double bytes);

}  // namespace shockmix
