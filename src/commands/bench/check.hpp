#pragma once

#include <string>
#include <vector>

namespace shockmix {

/// How far some result of a benchmark is from what theory says, relative to its size.
struct Check {
  std::string name;
  double error, limit;

  bool passed() const { return error <= limit; }  // and so not if it is NaN
};

using Checks = std::vector<Check>;

}  // namespace shockmix
