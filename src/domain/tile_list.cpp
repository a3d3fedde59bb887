#include "domain/tile_list.hpp"

#include <algorithm>
#include <climits>
#include <stdexcept>

#include "domain/transfer.hpp"
#include "shockmix/parallel/lanes.hpp"

namespace shockmix {

void TileList::assign(const std::vector<Tile>& boxes, TileShape shape, const Test& is_late,
                      const Test& is_counted_later) {
  Int3& extent = shape.extent;
  if (shape.stacked >= 0) {
    int widest = 1;
    for (const Tile& box : boxes) widest = max(widest, box.cells.count[0]);
    extent[shape.stacked] *= max(extent[0] / widest, 1);
  }
  const auto too_few = [&] {
    Index count = 0;
    for (const Tile& box : boxes) count += CellBox{{}, pieces(box.cells.count, extent)}.size();
    return count < DefaultLanes<double>::teams_to_fill();
  };
  while (shape.flexible >= 0 && extent[shape.flexible] > shape.shortest && too_few())
    extent[shape.flexible] = max(extent[shape.flexible] * 3 / 4, shape.shortest);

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
