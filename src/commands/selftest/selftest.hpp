// Whether a device computes right, and how fast, with the evidence in one folder.
#pragma once

#include "commands/selftest/programs.hpp"
#include "commands/selftest/trials.hpp"
#include "io/storage/folder.hpp"

namespace shockmix {

inline const Words selftest_parts = {"fields", "values", "speed"};

struct SelftestRequest {
  TrialRequest trials;
  Words parts;
  Path folder;
  bool overwrite = false;
};

/// Prints as it goes, and returns whether all has passed. Throws InputError before it writes anything.
bool run_selftest(const Programs& programs, const SelftestRequest& request);

}  // namespace shockmix
