#include "stepper/room.hpp"

#include <fmt/format.h>

#include "stepper/memory.hpp"
#include "support/text.hpp"

namespace shockmix {

Index blocks_that_fit(const Problem& problem, const BlockMap& map, Index needed, Index held, double block_bytes) {
  // A tenth of what is free is left for messages and output.
  const double own = double(held) * block_bytes, free = needed > held ? own + 0.9 * free_bytes_of_rank() : infinity;
  const double limit = min(free, problem.refine.max_bytes), bytes = double(needed) * block_bytes;
  std::vector<double> lack = {bytes - limit, bytes};
  problem.ranks.reduce(lack, 2);
  if (lack[0] > 0) {
    throw OutOfMemory(
        fmt::format("refinement calls for {} blocks, which need {}{}: {} more than {}. Raise the thresholds in refine, "
                    "bound it with "
                    "refine.within, or use more memory or ranks",
                    map.size(), bytes_text(lack[1]), problem.ranks.size() > 1 ? " on a rank" : "", bytes_text(lack[0]),
                    lack[1] > problem.refine.max_bytes ? "refine.max_bytes allows" : "is free"));
  }
  if (needed <= held && 2 * needed > held) return held;
  return max(needed, Index(min(1.15 * double(needed), limit / block_bytes)));
}

}  // namespace shockmix
