// Whether two runs of one case agree to round-off.
#pragma once

#include "commands/selftest/trials.hpp"
#include "support/files.hpp"

namespace shockmix {

/// The last snapshot of a trial, in its run's folder.
inline constexpr const char* trial_snapshot = "snapshot_0001.h5";

/// The largest difference between two runs' folders, in their last snapshots and their histories, as a share of that
/// quantity's size. Throws std::runtime_error, with the cause, if it is more than round-off or if anything is missing,
/// empty or not finite.
double disagreement(const FieldTrial& trial, const Path& reference, const Path& tested);

}  // namespace shockmix
