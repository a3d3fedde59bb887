#include "ranks/launcher.hpp"

#include <algorithm>
#include <cstdlib>

namespace shockmix {
namespace {

Launch read_launch() {
  // Open MPI, Hydra and srun. Slurm comes last, as the others start their own daemons through it.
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

}  // namespace

const Launch& launch() {
  static const Launch found = read_launch();
  return found;
}

}  // namespace shockmix
