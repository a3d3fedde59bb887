// Only the few files that hand a communicator to another library include this.
#pragma once

#include <mpi.h>

#include "ranks/ranks.hpp"

namespace shockmix {

/// Starts MPI if that is not running. No message between ranks that Ranks sends travels on this communicator.
MPI_Comm communicator(const Ranks& ranks);

}  // namespace shockmix
