// mpirun, mpiexec and srun tell a process its rank through its environment, before MPI has started.
#pragma once

namespace shockmix {

struct Launch {
  int size = 1, rank = 0;
  bool launched = false;
};

/// Reports one rank if there was no launcher.
const Launch& launch();

/// A shell from `srun --pty` passes the variables of its own launch on to every program. If this may be such a program,
/// then launch() is of one rank from now on, and the result is true. Call it where MPI has found no other rank.
bool forget_launch_of_shell();

}  // namespace shockmix
