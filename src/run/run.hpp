// run_case() runs a case from start to end, and writes the results into a folder.
#pragma once

#include "io/storage/folder.hpp"
#include "measure/extremes.hpp"
#include "measure/profiles.hpp"
#include "run/watch.hpp"
#include "support/table.hpp"

namespace shockmix {

/// A run saves its state under this name in its folder, and resumes from it.
inline constexpr const char* checkpoint_name = "checkpoint.h5";

struct RunOptions {
  std::optional<Path> folder;  ///< without one, nothing is written
  bool overwrite = false, resume = false, quiet = false;
  bool warns = false;                ///< whether warnings are printed as they arise
  bool checkpoint_is_sound = false;  ///< whether its seal has been checked already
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

/// Throws InputError before anything is written, or another exception if the run or a write fails.
RunResult run_case(const Case& setup, const RunOptions& options);

}  // namespace shockmix
