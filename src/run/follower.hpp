#pragma once

namespace shockmix {

/// All that a rank other than 0 does: its part of whatever rank 0 orders.
void follow_rank_zero();

}  // namespace shockmix
