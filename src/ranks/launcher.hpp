// What mpirun, mpiexec or srun tells a process through its environment, before MPI has started.
#pragma once

namespace shockmix {

struct Launch {
  int size = 1, rank = 0;
  bool launched = false;
};

/// One rank if there was no launcher.
const Launch& launch();

}  // namespace shockmix
