#pragma once

#include <string>

namespace shockmix {

/// Empty in a build without p4est.
std::string p4est_version_text();

}  // namespace shockmix
