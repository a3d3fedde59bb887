#pragma once

#include <string>

namespace shockmix {

/// "1 rank", "2 ranks"
inline std::string counted(int count, const std::string& noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

}  // namespace shockmix
