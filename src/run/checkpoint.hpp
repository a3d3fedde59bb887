// checkpoint.h5: all that a run needs to go on bit for bit, on any ranks. The file is sealed with a checksum.
#pragma once

#include "io/output/host_copy.hpp"
#include "run/run.hpp"

namespace shockmix {

/// The state vector in this rank's blocks. It looks at the simulation until it is copied.
struct OwnState {
  explicit OwnState(const Simulation& simulation);
  /// To the host, so that the run may go on.
  void copy();

  const Problem& problem;
  std::shared_ptr<const BlockMap> map;
  int variables;
  std::vector<BoxReader<double>> blocks;
};

/// A run at one step. Only `state` still looks at the run.
struct Checkpoint {
  explicit Checkpoint(const RunResult& run);

  const Case& setup;
  double time;
  Index step;
  std::vector<double> counters, history, side_memory;
  std::string watch;
  OwnState state;
};

void write_checkpoint(const Path& path, const Checkpoint& checkpoint, const std::vector<double>& snapshot_times);

/// Puts the stored run into `run`, whose simulation has just been started, and returns the times of its snapshots.
/// Throws InputError if the file is damaged, from a newer program, or of another flow.
std::vector<double> read_checkpoint(const Path& path, RunResult& run);

/// Returns a case with the choices of the run whose checkpoint is at this path, if there is one.
Case case_to_resume(const Case& fresh, const Path& path);

/// The parts of those two that every rank does.
void fill_checkpoint(const Path& path, const OwnState& state);
void restore_flow(const Path& path, Simulation& simulation);

}  // namespace shockmix
