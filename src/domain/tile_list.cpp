#include "domain/tile_list.hpp"

#include <algorithm>
#include <climits>
#include <stdexcept>

#include "domain/transfer.hpp"
#include "shockmix/parallel/lanes.hpp"

namespace shockmix {
namespace {

/// Returns the length of the tiles along their flexible axis, which is less than usual if the device would else be
/// idle.
int length_to_fill(const std::vector<Tile>& boxes, const TileShape& shape) {
  const auto tiles_of = [&](int length) {
    Int3 extent = shape.extent;
    extent[shape.flexible] = length;
    Index count = 0;
    for (const Tile& box : boxes) count += CellBox{{}, pieces(box.cells.count, extent)}.size();
    return count;
  };
  int best = shape.extent[shape.flexible];
  if constexpr (!backend.is_gpu) {
    const int wanted = 8 * (Kokkos::DefaultExecutionSpace().concurrency() - 1);
    while (best > 8 && tiles_of(best) < wanted) best = max(best * 3 / 4, 8);
    return best;
  }
  // Our kernels leave room for about an eighth of a GPU's threads. The teams then run in waves, each of which lasts as
  // long as one tile does, with the rounds that start its march.
  constexpr int start = 5, enough_waves = 4;
  const Index at_once =
      max(Kokkos::DefaultExecutionSpace().concurrency() / 8 / round_up(min(shape.extent[0], 64), 32), 1);
  const auto waves = [&](int length) { return (tiles_of(length) + at_once - 1) / at_once; };
  Index least = waves(best) * (best + start);
  for (int length = best - 1; length > 0; --length) {
    const Index count = waves(length);
    if (count > enough_waves) break;
    if (count * (length + start) < least) best = length;
    least = min(least, count * (length + start));
  }
  return best;
}

}  // namespace

void TileList::assign(const std::vector<Tile>& boxes, TileShape shape, const Test& is_late,
                      const Test& is_counted_later) {
  Int3& extent = shape.extent;
  if (shape.stacked >= 0) {
    int widest = 1;
    for (const Tile& box : boxes) widest = max(widest, box.cells.count[0]);
    extent[shape.stacked] *= max(extent[0] / widest, 1);
  }
  if (shape.flexible >= 0) extent[shape.flexible] = length_to_fill(boxes, shape);

  std::vector<Tile> tiles;
  for (const Tile& box : boxes) {
    const Int3& cells = box.cells.count;
    const CellBox places{{}, pieces(cells, extent)};
    for (Index n = 0; n < places.size(); ++n) {
      const Int3 place = places.cell(n);
      Tile tile{box.block, {}};
      for (int axis = 0; axis < 3; ++axis) {
        // Along x a tile is whole packs; along the other axes the tiles take even shares.
        const auto start = [&](Index k) {
          return int(axis == 0 ? min<Index>(k * extent[0], cells[0]) : k * cells[axis] / places.count[axis]);
        };
        tile.cells.first[axis] = box.cells.first[axis] + start(place[axis]);
        tile.cells.count[axis] = start(place[axis] + 1) - start(place[axis]);
      }
      tile.is_counted_later = is_counted_later && is_counted_later(tile);
      tiles.push_back(tile);
    }
  }
  if (tiles.size() > INT_MAX) throw std::length_error("the grid needs more teams than one kernel launch can have");
  early_ = size_ = int(tiles.size());
  if (is_late) early_ = int(std::stable_partition(tiles.begin(), tiles.end(), std::not_fn(is_late)) - tiles.begin());
  refill(list_, tiles);
}

}  // namespace shockmix
