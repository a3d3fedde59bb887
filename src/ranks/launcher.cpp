#include "ranks/launcher.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <string>

namespace shockmix {
namespace {

Launch read_launch() {
  // These are the variables of Open MPI, Hydra and srun. Slurm comes last, as the others start their daemons through
  // it.
  constexpr const char* variables[][2] = {{"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"},
                                          {"PMI_SIZE", "PMI_RANK"},
                                          {"SLURM_STEP_NUM_TASKS", "SLURM_PROCID"}};
  for (const auto& [size_name, rank_name] : variables) {
    const char *size = std::getenv(size_name), *rank = std::getenv(rank_name);
    if (size && rank)
      return {std::max(1, int(std::strtol(size, nullptr, 10))), int(std::strtol(rank, nullptr, 10)), true};
  }
  return {};
}

Launch& current_launch() {
  static Launch found = read_launch();
  return found;
}

}  // namespace

const Launch& launch() { return current_launch(); }

bool forget_launch_of_shell() {
  // What srun starts from within such a shell is a task itself, and has that task's process id.
  const char* task = std::getenv("SLURM_TASK_PID");
  const bool is_task = task && task == std::to_string(getpid());
  if (!std::getenv("SLURM_PTY_PORT") || is_task || launch().rank != 0) return false;
  current_launch() = {};
  return true;
}

}  // namespace shockmix
