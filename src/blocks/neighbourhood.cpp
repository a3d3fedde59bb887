#include "blocks/neighbourhood.hpp"

#include "blocks/boundary_image.hpp"

namespace shockmix {
namespace {

bool may_split(const Tiling& tiling, const Refinement& refine, const Leaf& leaf) {
  return refine.within(bounds_of(tiling.grid().at_level(leaf.level), tiling.cells(leaf)));
}

}  // namespace

std::vector<int> blocks_near(const BlockMap& map, const Boundaries& boundaries, int level, const CellBox& box,
                             int reach) {
  const Grid grid = map.grid().at_level(level);
  const Int3 wrap =
      make_vec<3>([&](int axis) { return axis < grid.dim && boundaries[axis][0] == Boundary::periodic ? reach : 0; });
  std::vector<int> found;
  for (const BoundaryImage& part : boundary_images(
           grid, boundaries, box.grown(along_each_axis(reach, grid.dim)).intersection(grid.all().grown(wrap)))) {
    const std::vector<int> blocks = map.overlapping(level, part.source);
    found.insert(found.end(), blocks.begin(), blocks.end());
  }
  return found;
}

std::vector<int> wanted_levels(const BlockMap& map, const Boundaries& boundaries, const Refinement& refine,
                               const std::vector<LevelRequest>& requests, int buffer) {
  std::vector<int> wanted(map.size());
  for (const LevelRequest& request : requests) {
    for (const int block : blocks_near(map, boundaries, map.leaf(request.block).level, request.cells, buffer))
      wanted[block] = max(wanted[block], request.level);
  }
  for (int block = 0; refine.within && block < map.size(); ++block) {
    const Leaf& leaf = map.leaf(block);
    const Leaf parent{leaf.level - 1, {leaf.place[0] / 2, leaf.place[1] / 2, leaf.place[2] / 2}};
    if (wanted[block] > leaf.level && !may_split(map.tiling(), refine, leaf)) wanted[block] = leaf.level;
    if (wanted[block] == leaf.level && leaf.level > 0 && !may_split(map.tiling(), refine, parent)) --wanted[block];
  }
  return wanted;
}

}  // namespace shockmix
