#include "domain/regridder.hpp"

#include "blocks/forest.hpp"
#include "blocks/neighbourhood.hpp"

namespace shockmix {

Regridder::Regridder(const Problem& problem, int radius, std::function<bool(int, const CellBox&)> must_be_finest)
    : problem_(problem), radius_(radius), must_be_finest_(std::move(must_be_finest)) {}
Regridder::~Regridder() = default;

std::shared_ptr<const BlockMap> Regridder::base_blocks() {
  const Int3 count = shockmix::base_blocks(problem_);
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

std::shared_ptr<const BlockMap> Regridder::stored_blocks(const std::vector<Leaf>& leaves) {
  const std::shared_ptr<const BlockMap> base = base_blocks();
  forest_->restore(leaves);
  return base->with(forest_->leaves());
}

template <class Real>
std::shared_ptr<const BlockMap> Regridder::adapted_blocks(const Domain<Real>& domain, double t, Occasion occasion) {
  const Refinement& refine = problem_.refine;
  if (refine.levels == 0) return nullptr;
  const Mesh& mesh = domain.mesh();
  domain.fill_sides(t);
  TileList blocks;
  blocks.assign(mesh.whole_blocks(), {mesh.map->tiling().capacity(), -1});
  // At the start, a base cell may hide a drop of the size of a finest one.
  const double interface =
      std::ldexp(refine.interface, occasion == Occasion::start ? -problem_.grid.dim * refine.levels : 0);
  const RefinementCriteria criteria{max(interface, min(refine.interface, 1e-6)), refine.shock, refine.density};
  const auto tags = to_device(std::vector<RefinementTags>(mesh.size()));
  domain.kernels().tag_for_refinement(domain.state(), blocks.all(), criteria, span_of(tags));
  return blocks_for(mesh, to_host(tags), occasion);
}

std::shared_ptr<const BlockMap> Regridder::blocks_for(const Mesh& mesh, const std::vector<RefinementTags>& tags,
                                                      Occasion occasion) {
  const BlockMap& map = *mesh.map;
  const Refinement& refine = problem_.refine;
  std::vector<LevelRequest> requests;
  for (int block = map.first_own(); block < map.end_own(); ++block) {
    const int level = map.leaf(block).level;
    for (int tier = level == refine.levels ? 1 : 0; tier < (level == 0 ? 1 : 2); ++tier) {
      const Reach& reach = tags[mesh.local(block)][tier];
      if (reach.high[0] >= 0)
        requests.push_back(
            {block, level + 1 - tier, {map.cells(block).first + reach.low, reach.high - reach.low + filled<3>(1)}});
    }
  }
  // A front moves at most `cfl` cells in a step, and a jump is found on the low side of its face.
  const int buffer = int(std::ceil(regrid_interval(problem_) * problem_.scheme.cfl)) + radius_;
  std::vector<int> wanted = wanted_levels(map, problem_.boundaries, refine, problem_.ranks.gather(requests), buffer);
  for (int block = 0; block < map.size(); ++block) {
    const int level = map.leaf(block).level;
    if (occasion == Occasion::start) wanted[block] = max(wanted[block], level);
    if (must_be_finest_(level, map.cells(block))) wanted[block] = min(level + 1, refine.levels);
  }

  forest_->adapt(wanted);
  const std::vector<Leaf> leaves = forest_->leaves();
  const auto same = [](const Leaf& a, const Leaf& b) { return a.key() == b.key() && a.rank == b.rank; };
  if (std::equal(leaves.begin(), leaves.end(), map.leaves().begin(), map.leaves().end(), same)) return nullptr;
  return map.with(leaves);
}

template std::shared_ptr<const BlockMap> Regridder::adapted_blocks(const Domain<double>&, double, Occasion);
template std::shared_ptr<const BlockMap> Regridder::adapted_blocks(const Domain<float>&, double, Occasion);

}  // namespace shockmix
