#pragma once

#include <algorithm>
#include <utility>

#include "shockmix/mesh/grid.hpp"

namespace shockmix {

/// Calls f(box) for pieces of at most `room` cells, in the order of a file: whole planes, whole rows or parts of a row.
/// The field reaches the host only in such pieces, so output needs no third copy of it.
template <class F> void for_each_slab(const CellBox& all, const F& f, int room = 1 << 14) {
  Int3 size{};
  for (int axis = 0; axis < 3; ++axis) {
    size[axis] = clamp(room, 1, all.count[axis]);
    room /= all.count[axis];
  }
  const CellBox places{{}, pieces(all.count, size)};
  for (Index n = 0; n < places.size(); ++n) {
    CellBox slab;
    for (int axis = 0; axis < 3; ++axis) {
      const int skipped = places.cell(n)[axis] * size[axis];
      slab.first[axis] = all.first[axis] + skipped;
      slab.count[axis] = min(size[axis], all.count[axis] - skipped);
    }
    f(slab);
  }
}

/// Cuts a box across its longest axis. Returns that axis, and the low and the high half.
inline std::pair<int, Vec<CellBox, 2>> halves_of(const CellBox& box) {
  const auto axis = int(std::max_element(box.count.at, box.count.at + 3) - box.count.at);
  CellBox low = box, high = box;
  low.count[axis] /= 2;
  high.first[axis] += low.count[axis];
  high.count[axis] -= low.count[axis];
  return {axis, {low, high}};
}

}  // namespace shockmix
