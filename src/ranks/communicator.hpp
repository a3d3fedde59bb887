// For the few files that hand a communicator to another library.
#pragma once

#include <mpi.h>

#include "ranks/ranks.hpp"

namespace shockmix {

/// Starts MPI if that is not running. None of the messages of Ranks travel on it.
MPI_Comm communicator(const Ranks& ranks);

}  // namespace shockmix
