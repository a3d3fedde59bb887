#pragma once

#include "run/run.hpp"
#include "run/series.hpp"

namespace shockmix {

/// Writes a run's files.
class Recorder {
 public:
  /// Takes the folder. If it is to be resumed, this loads its checkpoint into `run`. Throws InputError with nothing
  /// changed.
  Recorder(const RunOptions& options, RunResult& run);

  /// The history's newest row.
  void add_row();
  void add_snapshot();
  void checkpoint();
  bool checkpoint_is_due() const;

  void finish();
  /// Saves the last good state, and returns where.
  Path give_up(const std::string& cause);

 private:
  void resume();
  void close(const std::string& status, const std::string& error);
  void draw_history();

  RunResult& run_;
  const Case& setup_;
  ResultFolder folder_;
  SnapshotSeries series_;
  std::unique_ptr<File> history_;
  Stopwatch since_checkpoint_;
};

}  // namespace shockmix
