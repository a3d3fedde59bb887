#include "solver/memory.hpp"

#include <fmt/format.h>

#include "ranks/ranks.hpp"
#include "ranks/world.hpp"
#include "runtime/runtime.hpp"
#include "solver/variant.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace shockmix {
namespace {

double share_of_free_bytes() { return free_device_bytes() / (backend.is_gpu ? 1 : ranks_on_this_machine().size); }

/// At a kernel's first launch, a GPU's driver sets aside its stack and spills for every thread that the GPU can hold.
/// The kernels that take most, those of the fallback and of the unsplit method, keep under 64 states a thread.
double local_bytes(const Problem& problem) {
  const SolverPlan plan = plan_for(problem);
  return backend.is_gpu ? 64.0 * plan.variables * plan.number_bytes * resident_threads() : 0;
}

}  // namespace

double bytes_per_update(const Problem& problem) {
  const SolverPlan plan = plan_for(problem);
  return double(plan.transfers) * plan.variables * plan.number_bytes;
}

double bytes_of_block(const Problem& problem, const Layout& state, int copies, int number_bytes) {
  const Index curvature = problem.surface_tension > 0 ? curvature_layout(state, 1, number_bytes).block_stride : 0;
  const Index max_pressure = problem.keeps_max_pressure ? state.block_stride / state.n_vars : 0;
  return double(state.block_stride * copies + curvature + max_pressure) * number_bytes;
}

double solver_bytes(const Problem& problem) {
  const Grid& grid = problem.grid;
  const SolverPlan plan = plan_for(problem);
  const Int3 blocks = base_blocks(problem);
  const Layout block(grid.dim, Tiling::capacity_for(grid, blocks, problem.refine.levels), plan.ghosts, 1,
                     plan.variables, plan.number_bytes);
  const double own_blocks = std::ceil(double(blocks[0]) * blocks[1] * blocks[2] / problem.ranks.size());
  return own_blocks * bytes_of_block(problem, block, plan.copies, plan.number_bytes);
}

double free_bytes_of_rank(const Problem& problem) { return max(share_of_free_bytes() - local_bytes(problem), 0.0); }

void require_memory(const Problem& problem, const std::string& where, Index cells, double bytes) {
  const double free = share_of_free_bytes(), local = local_bytes(problem), needed = bytes + local;
  if (needed <= free) return;
  const int ranks = Ranks::world().size();
  throw InputError(fmt::format("{}: {} cells need {} of memory{}{}, and {} has {} free{}: {} too little", where, cells,
                               bytes_text(needed), ranks > 1 ? " on each of " + counted(ranks, "rank") : "",
                               local > 0 ? ", " + bytes_text(local) + " of it for the kernels' local memory" : "",
                               device_name(), bytes_text(free), ranks > 1 ? " for each" : "",
                               bytes_text(needed - free)));
}

Index blocks_that_fit(const Problem& problem, const BlockMap& map, Index needed, Index held, double block_bytes) {
  // A tenth of what is free is left for messages and output.
  const double own = double(held) * block_bytes,
               free = needed > held ? own + 0.9 * free_bytes_of_rank(problem) : infinity;
  const double limit = min(free, problem.refine.max_bytes), bytes = double(needed) * block_bytes;
  std::vector<double> lack = {bytes - limit, bytes};
  problem.ranks.maximum(lack);
  if (lack[0] > 0) {
    throw OutOfMemory(
        fmt::format("refinement calls for {} blocks, which need {}{}: {} more than {}. Raise the thresholds in refine, "
                    "bound it with refine.within, or use more memory or ranks",
                    map.size(), bytes_text(lack[1]), problem.ranks.size() > 1 ? " on a rank" : "", bytes_text(lack[0]),
                    lack[1] > problem.refine.max_bytes ? "refine.max_bytes allows" : "is free"));
  }
  if (needed <= held && 2 * needed > held) return held;
  return max(needed, Index(min(1.15 * double(needed), limit / block_bytes)));
}

}  // namespace shockmix
