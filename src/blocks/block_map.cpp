#include "blocks/block_map.hpp"

#include <algorithm>

namespace shockmix {

Int3 Tiling::capacity_for(const Grid& grid, const Int3& base_blocks, int levels) {
  const Int3 most = pieces(grid.cells, base_blocks);
  return make_vec<3>([&](int axis) { return levels > 0 && axis < grid.dim ? round_up(most[axis], 2) : most[axis]; });
}

Tiling::Tiling(const Grid& grid, const Int3& base_blocks, int levels)
    : grid_(grid), base_blocks_(base_blocks), capacity_(capacity_for(grid, base_blocks, levels)), edges_(levels + 1) {
  for (int axis = 0; axis < 3; ++axis) {
    for (Index k = 0; k <= base_blocks[axis]; ++k)
      edges_[0][axis].push_back(int(k * grid.cells[axis] / base_blocks[axis]));
    for (int level = 1; level <= levels; ++level) {
      const std::vector<int>& coarse = edges_[level - 1][axis];
      std::vector<int>& fine = edges_[level][axis];
      if (axis >= grid.dim) fine = coarse;
      for (std::size_t k = 0; axis < grid.dim && k < coarse.size(); ++k) {
        if (k > 0) fine.push_back(2 * (coarse[k] - (coarse[k] - coarse[k - 1]) / 2));
        fine.push_back(2 * coarse[k]);
      }
    }
    const int fewest = grid.cells[axis] / base_blocks[axis];
    if (axis < grid.dim && (levels > 0 || base_blocks[axis] > 1))
      narrowest_ = min(narrowest_, levels > 0 ? fewest / 2 * 2 : fewest);
  }
}

CellBox Tiling::cells(const Leaf& leaf) const {
  CellBox box;
  for (int axis = 0; axis < 3; ++axis) {
    const int* edge = &edges_[leaf.level][axis][leaf.place[axis]];
    box.first[axis] = edge[0];
    box.count[axis] = edge[1] - edge[0];
  }
  return box;
}

CellBox Tiling::places(int level, const CellBox& cells) const {
  CellBox box;
  for (int axis = 0; axis < grid_.dim; ++axis) {
    const std::vector<int>& edges = edges_[level][axis];
    const auto above = std::upper_bound(edges.begin(), edges.end(), cells.first[axis]);
    auto end = above;
    while (*end < cells.first[axis] + cells.count[axis]) ++end;
    box.first[axis] = int(above - edges.begin()) - 1;
    box.count[axis] = int(end - above) + 1;
  }
  return box;
}

BlockMap::BlockMap(std::shared_ptr<const Tiling> tiling, std::vector<Leaf> leaves, int rank)
    : tiling_(std::move(tiling)), leaves_(std::move(leaves)), numbers_(tiling_->levels() + 1), rank_(rank) {
  for (const Leaf& own : leaves_) {
    numbers_[own.level].emplace(key(own.level, own.place), int(cells_.size()));
    cells_.push_back(tiling_->cells(own));
    total_cells_ += cells_.back().size();
    if (own.rank < rank) ++first_own_;
    if (own.rank <= rank) ++end_own_;
  }
}

Index BlockMap::key(int level, const Int3& place) const {
  return CellBox{{}, tiling_->base_blocks()}.at_level(0, level, grid().dim).position(place);
}

int BlockMap::find(int level, const Int3& place) const {
  const auto found = numbers_[level].find(key(level, place));
  return found == numbers_[level].end() ? -1 : found->second;
}

std::vector<int> BlockMap::overlapping(int level, const CellBox& cells) const {
  std::vector<int> found;
  if (cells.size() == 0) return found;
  for_each_cell(tiling_->places(level, cells), [&](const Int3& place) {
    for (int up = 0; up <= level; ++up) {
      const int block = find(level - up, {place[0] >> up, place[1] >> up, place[2] >> up});
      if (block >= 0) return found.push_back(block);
    }
    collect_children({level, place}, level, cells, found);
  });
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

void BlockMap::collect_children(const Leaf& parent, int level, const CellBox& cells, std::vector<int>& found) const {
  const int fine = parent.level + 1;
  const CellBox wanted = cells.at_level(level, fine, grid().dim);
  for_each_cell(CellBox{parent.place, {1, 1, 1}}.at_level(0, 1, grid().dim), [&](const Int3& place) {
    if (tiling_->cells({fine, place}).intersection(wanted).size() == 0) return;
    const int block = find(fine, place);
    if (block >= 0) found.push_back(block);
    else collect_children({fine, place}, level, cells, found);
  });
}

}  // namespace shockmix
