// The methods of BlockStepper that choose its blocks and move the state onto them.
#include "blocks/forest.hpp"
#include "blocks/neighbourhood.hpp"
#include "domain/block_stepper.hpp"
#include "geometry/slabs.hpp"
#include "solver/memory.hpp"

namespace shockmix {

template <class Real> std::shared_ptr<const BlockMap> BlockStepper<Real>::first_blocks() {
  const Int3 count = base_blocks(problem_);
  std::vector<Leaf> leaves;
  if (problem_.ranks.size() > 1 || problem_.refine.levels > 0) {
    const auto periodic = make_vec<3>([&](int axis) { return problem_.boundaries[axis][0] == Boundary::periodic; });
    forest_ = std::make_unique<Forest>(problem_.ranks, problem_.grid.dim, count, periodic);
    leaves = forest_->leaves();
  } else {
    for_each_cell({{}, count}, [&](const Int3& place) { leaves.push_back({0, place}); });
  }
  return std::make_shared<BlockMap>(std::make_shared<Tiling>(problem_.grid, count, problem_.refine.levels), leaves,
                                    problem_.ranks.rank());
}

template <class Real> Totals BlockStepper<Real>::start(Paint paint) {
  paint_ = std::move(paint);
  for (auto map = mesh_.map; map; map = problem_.refine.levels > 0 ? adapted_blocks(true) : nullptr) {
    move_to(map, false);
    paint_blocks();
  }
  return resume();
}

template <class Real> Totals BlockStepper<Real>::regrid() {
  const std::shared_ptr<const BlockMap> map = adapted_blocks(false);
  if (!map) return latest_;
  move_to(map, true);
  return take_totals();
}

template <class Real> void BlockStepper<Real>::restore(const std::vector<Leaf>& leaves) {
  const std::shared_ptr<const BlockMap> base = first_blocks();
  forest_->restore(leaves);
  move_to(base->with(forest_->leaves()), false);
}

template <class Real> void BlockStepper<Real>::paint_blocks() {
  const BlockMap& map = *mesh_.map;
  problem_.ranks.collectively([&] {
    for (int block = map.first_own(); block < map.end_own(); ++block)
      for_each_slab(map.cells(block),
                    [&](const CellBox& slab) { write(block, slab, paint_(map.leaf(block).level, slab)); });
  });
}

template <class Real> std::shared_ptr<const BlockMap> BlockStepper<Real>::adapted_blocks(bool at_start) {
  const BlockMap& map = *mesh_.map;
  const Refinement& refine = problem_.refine;
  const int dim = map.grid().dim;
  for (int axis = 0; axis < dim; ++axis) gather({axis, axis, false}).run(state_, state_);
  Tiles blocks;
  blocks.assign(mesh_.whole_blocks(), {map.tiling().capacity(), -1});
  // At the start, a base cell may hide a drop of the size of a finest one.
  const double interface = at_start ? std::ldexp(refine.interface, -dim * refine.levels) : refine.interface;
  const auto on_device = to_device(std::vector<RefinementTags>(mesh_.size()));
  kernels_->tag_for_refinement(state_, blocks,
                               {max(interface, min(refine.interface, 1e-6)), refine.shock, refine.density}, on_device);

  std::vector<LevelRequest> requests;
  const std::vector<RefinementTags> found = to_host(on_device);
  for (int block = map.first_own(); block < map.end_own(); ++block) {
    const int level = map.leaf(block).level;
    for (int tier = level == refine.levels ? 1 : 0; tier < (level == 0 ? 1 : 2); ++tier) {
      const Reach& reach = found[mesh_.local(block)][tier];
      if (reach.high[0] >= 0)
        requests.push_back(
            {block, level + 1 - tier, {map.cells(block).first + reach.low, reach.high - reach.low + filled<3>(1)}});
    }
  }
  // A front moves at most `cfl` cells in a step, and a jump is found on the low side of its face.
  const int buffer = int(std::ceil(regrid_interval(problem_) * problem_.scheme.cfl)) + ghosts;
  std::vector<int> wanted = wanted_levels(map, problem_.boundaries, refine, problem_.ranks.gather(requests), buffer);
  for (int block = 0; at_start && block < map.size(); ++block)
    wanted[block] = max(wanted[block], map.leaf(block).level);

  forest_->adapt(wanted);
  const std::vector<Leaf> leaves = forest_->leaves();
  const auto same = [](const Leaf& a, const Leaf& b) { return a.key() == b.key() && a.rank == b.rank; };
  return std::equal(leaves.begin(), leaves.end(), map.leaves().begin(), map.leaves().end(), same) ? nullptr
                                                                                                  : map.with(leaves);
}

template <class Real> Layout BlockStepper<Real>::layout_for(Index blocks, int n_vars) const {
  return {problem_.grid.dim, mesh_.map->tiling().capacity(), blocks, n_vars, sizeof(Real)};
}

template <class Real> Index BlockStepper<Real>::room_for(const BlockMap& map) const {
  const Index needed = map.end_own() - map.first_own();
  if (problem_.refine.levels == 0) return needed;
  const double block_bytes = double(layout_for(1, shape_.n_vars).block_stride) * sizeof(Real) * shape_.copies;
  const Index held = state_.data.size() == 0 ? 0 : Index(state_.data.size()) / state_.layout.block_stride;
  return blocks_that_fit(problem_, map, needed, held, block_bytes);
}

template <class Real> void BlockStepper<Real>::make_room(Field<Real>& field, Index blocks) const {
  const Layout layout = layout_for(blocks, shape_.n_vars);
  if (Index(field.data.size()) == layout.size) return;
  field = {};
  field = Field<Real>("shockmix::state", layout);
}

template <class Real> void BlockStepper<Real>::move_to(const std::shared_ptr<const BlockMap>& map, bool keep_state) {
  const Index room = room_for(*map);
  const Mesh next(problem_, map);
  if (keep_state) {
    std::vector<FillRequest> wants;
    for (int block = map->first_own(); block < map->end_own(); ++block)
      wants.push_back({map->leaf(block).level, map->cells(block), next.tile(block, map->cells(block))});
    make_room(spares_[0], room);
    GhostExchange<Real>(mesh_, state_.layout, contents(), wants).run(state_, spares_[0]);
    Kokkos::fence();
    std::swap(state_, spares_[0]);
  }
  mesh_ = next;
  make_room(state_, room);
  for (Field<Real>& spare : spares_) make_room(spare, room);
  gathers_.clear();
  mark_ghosts_.reset();
  seams_.emplace(mesh_, shape_.n_vars);
  all_cells_.assign(mesh_.whole_blocks(), looking_tiles);
  blocks_changed();
}

#define SHOCKMIX_INSTANTIATE(Real)                                             \
  template std::shared_ptr<const BlockMap> BlockStepper<Real>::first_blocks(); \
  template Totals BlockStepper<Real>::start(Paint);                            \
  template Totals BlockStepper<Real>::regrid();                                \
  template void BlockStepper<Real>::restore(const std::vector<Leaf>&);         \
  template Layout BlockStepper<Real>::layout_for(Index, int) const;
SHOCKMIX_INSTANTIATE(double)
SHOCKMIX_INSTANTIATE(float)

}  // namespace shockmix
