#pragma once

#include <string>
#include <vector>

namespace shockmix {

/// A check says how far a benchmark's result is from theory, relative to its size.
struct Check {
  std::string name;
  double error, limit;

  bool passed() const { return error <= limit; }  // A NaN fails.
};

using Checks = std::vector<Check>;

}  // namespace shockmix
