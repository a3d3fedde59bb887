// The short runs in which `selftest` holds one program to another.
#pragma once

#include "case/case.hpp"

namespace shockmix {

struct FieldTrial {
  std::string label, case_name;
  Words settings;
  Case setup;
  bool falls_back = false;  ///< it is there to try the fallback, and fails if that is not needed
};

struct TrialRequest {
  Words cases;     ///< to run as they are written, in place of the fixed trials
  Words settings;  ///< for every trial
  int steps = 40;
  bool quick = false;
};

/// Each model, method and feature on a small grid. Unless the request is quick, there are also the main job at its
/// full size, each method in 3D, and each shipped case on a small grid. Throws InputError.
std::vector<FieldTrial> field_trials(const TrialRequest& request);

}  // namespace shockmix
