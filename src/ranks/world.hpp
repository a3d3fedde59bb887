// MPI as a whole, for code that is compiled without it.
#pragma once

#include <string>

namespace shockmix {

/// The library and its version; empty in a build without MPI.
std::string mpi_version();

/// The ranks of Ranks::world() on this machine, and this one's place among them.
struct Neighbourhood {
  int size = 1, rank = 0;
};
Neighbourhood ranks_on_this_machine();

/// Rank 0's text, on every rank of Ranks::world(). All must call it.
std::string broadcast(std::string text);

/// Ends every rank at once, without waiting for any.
[[noreturn]] void abort_all_ranks(int code);

}  // namespace shockmix
