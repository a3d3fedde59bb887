#pragma once

namespace shockmix {

/// A rank other than 0 only calls this, and does its part of whatever rank 0 orders.
void follow_rank_zero();

}  // namespace shockmix
