// These are the warnings that can be given before a run, about choices that are known to put its answer far off.
#pragma once

#include "case/case.hpp"
#include "initial/survey.hpp"

namespace shockmix {

Survey survey_of(const Case& setup);

/// Says whether a side lets the pressure drift although the flow depends on it, as a bubble or a charge does, and
/// the run is long enough for that to matter.
bool should_be_open(const Case& setup, const Survey& found, int axis, int side);

/// A table of a side or a source is a pulse if it ends nearer to its first value than to its peak.
struct Pulse {
  std::string path;
  double duration = infinity;  ///< for which it is over half as high as its peak
};
Pulse shortest_pulse(const Case& setup);

Words advice_on(const Case& setup, const Survey& found);

}  // namespace shockmix
