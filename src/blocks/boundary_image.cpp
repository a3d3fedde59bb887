#include "blocks/boundary_image.hpp"

namespace shockmix {
namespace {

/// A segment is consecutive cells along one axis.
struct Segment {
  int wanted, source, count = 1;
  bool mirrored = false;
  int beyond = -1;  ///< the side that it has left by, unless that is a wall or periodic

  /// Follows one cell across as many boundaries as it takes on a tiny grid.
  Segment(int index, int cells, const Vec<Boundary, 2>& sides) : wanted(index), source(index) {
    while (source < 0 || source >= cells) {
      const bool high = source >= cells;
      const Boundary kind = sides[high ? 1 : 0];
      if (kind == Boundary::periodic) {
        source += high ? -cells : cells;
      } else if (kind == Boundary::wall) {
        source = high ? cells - 1 - (source - cells) : -1 - source;
        mirrored = !mirrored;
      } else {
        source = high ? cells - 1 : 0;
        beyond = high ? 1 : 0;
      }
    }
  }

  bool take_in(const Segment& next) {
    if (next.mirrored != mirrored || next.beyond != beyond || next.source != (mirrored ? source - 1 : source + count))
      return false;
    source = min(source, next.source);
    count += next.count;
    return true;
  }
};

}  // namespace

std::vector<BoundaryImage> boundary_images(const Grid& grid, const Boundaries& boundaries, const CellBox& box) {
  std::vector<BoundaryImage> found = {{box, box}};
  for (int axis = 0; axis < grid.dim; ++axis) {
    const int end = box.first[axis] + box.count[axis], cells = grid.cells[axis];
    if (box.first[axis] >= 0 && end <= cells) continue;
    std::vector<Segment> segments;
    for (int i = box.first[axis]; i < end;) {
      Segment next(i, cells, boundaries[axis]);
      if (i >= 0 && i < cells) next.count = min(end, cells) - i;
      i += next.count;
      if (segments.empty() || !segments.back().take_in(next)) segments.push_back(next);
    }
    std::vector<BoundaryImage> cut;
    for (const BoundaryImage& whole : found) {
      for (const Segment& segment : segments) {
        BoundaryImage& part = cut.emplace_back(whole);
        part.wanted.first[axis] = segment.wanted;
        part.source.first[axis] = segment.source;
        part.wanted.count[axis] = part.source.count[axis] = segment.count;
        part.mirrored[axis] = segment.mirrored;
        if (segment.beyond < 0) continue;
        const Boundary kind = boundaries[axis][segment.beyond];
        if (kind == Boundary::inflow) {
          part.inflow_axis = axis;
          part.inflow_side = segment.beyond;
        } else if (shapes_ghosts(grid, axis, kind) && !segment.mirrored) {
          part.open_axis = axis;
          part.open_side = segment.beyond;
        }
      }
    }
    found = std::move(cut);
  }
  return found;
}

}  // namespace shockmix
