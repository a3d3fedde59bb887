#pragma once

#include "case/case.hpp"

namespace shockmix {

/// The time series of a 2D or 3D run for ParaView and VisIt. Snapshot k was taken at times[k].
std::string xdmf_text(const Case& setup, const std::vector<double>& times);

}  // namespace shockmix
