#pragma once

namespace shockmix {

/// From now on SIGINT, SIGTERM and SIGUSR1 only ask the run to stop. A second SIGINT ends the program at once.
void stop_on_signals();
/// Returns whether any rank has had such a signal.
bool stop_requested();

}  // namespace shockmix
