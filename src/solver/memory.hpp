// These say how much memory a solver takes and moves, and how much there is.
#pragma once

#include "shockmix/mesh/layout.hpp"
#include "solver/solver.hpp"

namespace shockmix {

/// Returns the bytes that one block takes in all the fields.
double bytes_of_block(const Problem& problem, const Layout& state, int copies, int number_bytes);

/// Returns the device memory that make_solver() takes on each rank, before any refinement. It is a double, as it must
/// not overflow for any grid.
double solver_bytes(const Problem& problem);

/// Returns what the kernels read from and write to the field to take one cell through a step, ghost cells aside.
double bytes_per_update(const Problem& problem);

/// Returns what is free on this rank's GPU, less the local memory of the problem's kernels, or its part of what is free
/// on its machine.
double free_bytes_of_rank(const Problem& problem);

/// Throws an InputError that starts with `where`, and says by how much, if this rank has fewer bytes free.
void require_memory(const Problem& problem, const std::string& where, Index cells, double bytes);

/// Returns how many blocks a rank's fields should have room for, if they need `needed` and have `held`. Some are spare,
/// so that a regrid seldom allocates. All the ranks must call it; it throws OutOfMemory on all if one has too little.
Index blocks_that_fit(const Problem& problem, const BlockMap& map, Index needed, Index held, double block_bytes);

}  // namespace shockmix
