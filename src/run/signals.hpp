#pragma once

namespace shockmix {

/// Has all the ranks call note_stop_signals().
void stop_on_signals();
/// Returns whether any rank has had such a signal.
bool stop_requested();

}  // namespace shockmix
