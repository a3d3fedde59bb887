#pragma once

#include "run/run.hpp"
#include "run/series.hpp"
#include "run/writer.hpp"

namespace shockmix {

/// Writes a run's files. Snapshots, pictures and checkpoints go through a Writer, so they may lag behind the steps.
class Recorder {
 public:
  /// Takes the folder. If it is to be resumed, this loads its checkpoint into `run`. Throws InputError with nothing
  /// changed.
  Recorder(const RunOptions& options, RunResult& run);

  /// Writes the history's newest row.
  void add_row();
  void add_snapshot();
  void checkpoint();
  bool checkpoint_is_due() const;
  /// Both throw if a write has failed.
  void poll() { writer_.poll(); }
  void wait() { writer_.wait(); }

  void finish();
  /// Saves the last good state, and returns where.
  Path give_up(const std::string& cause);
  /// Saves a checkpoint of a run that has failed with its state intact, and returns where.
  Path suspend(const std::string& cause);

 private:
  /// Only the main thread may call MPI. Only one thread at a time may call HDF5, and a regrid may read a file through
  /// it to paint an inflow side.
  static bool may_use_thread(const Case& setup);

  void resume();
  Writer::Job checkpoint_job(bool copy);
  void close(const std::string& status, const std::string& error);
  void draw_history();

  RunResult& run_;
  const Case& setup_;
  bool threaded_ = wants_writer_thread() && may_use_thread(setup_);  // This may throw, so it comes before the folder.
  ResultFolder folder_;
  SnapshotSeries series_;
  std::unique_ptr<File> history_;
  Stopwatch since_checkpoint_;
  Writer writer_{threaded_};  // This comes last, so that its job ends before the members that the job uses.
};

}  // namespace shockmix
