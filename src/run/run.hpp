// A run takes a case through its steps, keeps its history and warnings, and may write the results into a folder.
#pragma once

#include "io/storage/folder.hpp"
#include "measure/extremes.hpp"
#include "measure/profiles.hpp"
#include "run/watch.hpp"
#include "support/stopwatch.hpp"
#include "support/table.hpp"

namespace shockmix {

/// A run saves its state under this name in its folder, and resumes from it.
inline constexpr const char* checkpoint_name = "checkpoint.h5";

struct RunOptions {
  /// A run prints nothing, or its warnings as they arise, or its progress too.
  enum class Report { nothing, warnings, all };

  std::optional<Path> folder;  ///< without one, nothing is written
  bool overwrite = false, resume = false;
  Report report = Report::all;
  bool checkpoint_is_sound = false;  ///< whether its seal has been checked already
  /// Every few steps, this is told which part of the way an advance() has come.
  std::function<void(double)> progress{};
};

struct RunResult {
  std::unique_ptr<Simulation> simulation;  ///< at its last step, or null if the run was stopped while it was painted
  std::unique_ptr<Watch> watch;
  Table history;
  OmittedRows omitted;
  Profiles profiles;
  double wall_seconds = 0, stepping_seconds = 0;
  Path last_picture;
  bool stopped = false;  ///< by a signal or the wall-time limit, with a checkpoint

  double cell_updates_per_second() const;
  Extremes extremes_of(const std::string& column) const { return omitted.extremes_of(history, column); }
};

class Progress;
class Recorder;

/// Every rank has one, and all must make the same calls. Keep the case alive beside it.
class Run {
 public:
  /// Starts or resumes the run. Throws InputError before anything is written.
  Run(const Case& setup, RunOptions options);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run();

  /// Goes on until this time or step, the case's end or a signal to stop. Throws if the run or a write fails.
  void advance(double time = infinity, Index step = INT64_MAX);
  /// Writes the last files. Call nothing after this.
  RunResult finish();

  const RunResult& result() const { return result_; }

 private:
  Simulation& simulation() const { return *result_.simulation; }
  const Ranks& ranks() const { return setup_.problem.ranks; }
  void start();
  void resume(const Path& checkpoint);
  void announce() const;
  void tell_warnings(Progress* progress = nullptr) const;

  /// Adds to the message of a failure where the last state has been saved.
  void saving_on_failure(const std::function<void()>& work);
  void take_steps(double last_time, Index last_step);
  bool is_at_stop() const;
  double next_stop() const;
  bool is_told_to_stop() const;

  void on_whole_state(const std::function<void()>& look);
  void observe(bool at_stop, const std::optional<Stopwatch>& stepping);
  std::vector<double> history_row(bool at_stop, bool recorded);
  void add_snapshot();

  Stopwatch wall_;
  const Case& setup_;
  RunOptions options_;
  RunResult result_;
  std::unique_ptr<Recorder> recorder_;
  double earlier_seconds_ = 0;
};

/// Runs a case from its start or its checkpoint to its end.
RunResult run_case(const Case& setup, const RunOptions& options);

/// Gives the options the usual folder if they have none, warns of the case, and returns it with the choices of the run
/// that it resumes.
Case prepare_run(const Case& given, RunOptions& options);

}  // namespace shockmix
