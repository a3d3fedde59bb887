// `bench --tune` finds the best launch shape, and later runs on that device take it. Each device, count of dimensions
// and precision has a small file in the user's cache folder. These functions need a Runtime.
#pragma once

#include <optional>

#include "solver/problem.hpp"
#include "support/files.hpp"

namespace shockmix {

struct Tuning {
  LaunchShape shape;
  double cell_updates_per_second = 0;
};

/// Throws InputError if the environment names no cache folder.
Path tuning_file(const Problem& problem);
void keep_tuning(const Problem& problem, const Tuning& tuning);
/// Returns nothing if there is none, or after a remark if its file is damaged.
std::optional<Tuning> tuning_for(const Problem& problem);

/// Says what single precision would gain, if the device is slow in double and the problem could take it.
std::optional<std::string> single_precision_hint(const Problem& problem);

}  // namespace shockmix
