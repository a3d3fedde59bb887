// checkpoint.h5: all that a run needs to go on bit for bit. The file is sealed with a checksum.
#pragma once

#include "output/host_copy.hpp"
#include "run/run.hpp"

namespace shockmix {

/// A run at one step. Only `state` still looks at the run, so with a host_copy() of that the run may go on.
struct Checkpoint {
  explicit Checkpoint(const RunResult& run);

  const Case& setup;
  double time;
  Index step;
  std::vector<double> counters, history;
  int variables;
  BoxReader<double> state;
};

void write_checkpoint(const Path& path, const Checkpoint& checkpoint, const std::vector<double>& snapshot_times);

/// Puts the stored run into `run`, whose simulation has just been started, and returns the times of its snapshots.
/// Throws InputError if the file is damaged, from a newer program, or of another flow.
std::vector<double> read_checkpoint(const Path& path, RunResult& run);

}  // namespace shockmix
